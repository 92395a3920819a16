package console

import "slices"

// history keeps the latest of some values, which come with rising serial numbers.
type history[T any] struct {
	most    int
	serials []uint64
	values  []T
}

func (h *history[T]) add(serial uint64, value T) {
	h.serials, h.values = latest(append(h.serials, serial), h.most), latest(append(h.values, value), h.most)
}

// after returns a copy, which is never nil.
func (h *history[T]) after(serial uint64) []T {
	i, found := slices.BinarySearch(h.serials, serial)
	if found {
		i++
	}
	return append([]T{}, h.values[i:]...)
}

func latest[S ~[]T, T any](values S, most int) S { return values[max(0, len(values)-most):] }
