package wav

import "math"

// resampler converts one channel to 8 kHz with no delay: output sample n is
// the signal at n/8000 s.
type resampler struct {
	*filter
	pending []float32
	// remainder is how far the next output lies past an input sample, in
	// 8000ths of one. Counting in integers keeps an hour free of drift.
	remainder int
}

func newResampler(f *filter) resampler {
	return resampler{filter: f, pending: make([]float32, f.lead)}
}

// convert appends to out all that in makes computable, or with last set, all that is left.
func (r *resampler) convert(out []int16, in []float32, last bool) []int16 {
	taps := len(r.phases[0])
	r.pending = append(r.pending, in...)
	if last {
		r.pending = append(r.pending, make([]float32, taps-r.lead-1)...)
	}
	start := 0
	for start+taps <= len(r.pending) {
		sample := dot(r.phases[r.remainder*len(r.phases)/Rate], r.pending[start:])
		out = append(out, int16(min(max(math.Round(float64(sample)), math.MinInt16), math.MaxInt16)))
		r.remainder += r.rate
		start += r.remainder / Rate
		r.remainder %= Rate
	}
	r.pending = r.pending[:copy(r.pending, r.pending[start:])]
	return out
}

// dot keeps four sums, so that each addition need not wait for the one before.
func dot(taps, samples []float32) float32 {
	var a, b, c, d float32
	for len(taps) >= 4 && len(samples) >= 4 {
		a += taps[0] * samples[0]
		b += taps[1] * samples[1]
		c += taps[2] * samples[2]
		d += taps[3] * samples[3]
		taps, samples = taps[4:], samples[4:]
	}
	for i, tap := range taps {
		a += tap * samples[i]
	}
	return a + b + c + d
}
