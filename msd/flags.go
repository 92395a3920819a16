package msd

import "fmt"

// writeFlags writes a structure of count optional booleans: every presence
// bit, then the values of those present.
func writeFlags[K ~uint8](w *bitWriter, flags map[K]bool, count int) {
	for key := range flags {
		if int(key) >= count {
			w.fail(fmt.Errorf("there is no flag %d", uint8(key)))
		}
	}
	for key := range K(count) {
		_, present := flags[key]
		w.flag(present)
	}
	for key := range K(count) {
		if value, present := flags[key]; present {
			w.flag(value)
		}
	}
}

func readFlags[K ~uint8](r *bitReader, count int) map[K]bool {
	presence := r.bits(count)
	flags := map[K]bool{}
	for i := range count {
		if presence>>(count-1-i)&1 == 1 {
			flags[K(i)] = r.flag()
		}
	}
	return flags
}
