package msd

import "fmt"

// The two forms of a PER length.
const (
	longLengthFlag = 0x8000
	maxShortLength = 127
)

// bitWriter writes unaligned PER.
type bitWriter struct {
	cursor
	data []byte
	used int // bits
}

func (w *bitWriter) flag(set bool) {
	if w.used%8 == 0 {
		w.data = append(w.data, 0)
	}
	if set {
		w.data[w.used/8] |= 0x80 >> (w.used % 8)
	}
	w.used++
}

func (w *bitWriter) noExtension() { w.flag(false) }

func (w *bitWriter) bits(value uint64, width int) {
	for i := width - 1; i >= 0; i-- {
		w.flag(value>>i&1 == 1)
	}
}

func (w *bitWriter) integer(value int64, s span) {
	w.fail(s.check(value))
	w.bits(uint64(value-s.low), s.width())
}

// octets writes a length and then the bytes.
func (w *bitWriter) octets(data []byte) {
	switch {
	case len(data) > MaxBytes:
		w.fail(fmt.Errorf("%w: this part alone has %d", ErrTooLong, len(data)))
		return
	case len(data) > maxShortLength:
		w.bits(longLengthFlag|uint64(len(data)), 16)
	default:
		w.bits(uint64(len(data)), 8)
	}
	for _, b := range data {
		w.bits(uint64(b), 8)
	}
}
