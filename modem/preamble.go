package modem

// filterReach is how many samples sharpen looks to either side.
const filterReach = 2

// sharpen is the band-pass filter before every correlation. It takes out DC
// and the slow ringing that a speech codec adds to a pulse.
func sharpen(x []int16, at int) int32 {
	return (2*int32(x[at]) - int32(x[at-filterReach]) - int32(x[at+filterReach])) >> 2
}

// A match says how well a signal fits a train of pulses. Both figures are
// negative if it is inverted.
type match struct {
	amplitude float32 // the mean height of the pulses
	quality   float32 // the normalised correlation: 1 is perfect
}

func newMatch(sum int32, energy int64, pulses int) match {
	return match{float32(sum) / float32(pulses), float32(sum) / sqrt(float32(pulses)*float32(energy+1))}
}

// matchPulses compares x with the pulses from first to before end of a
// preamble whose last pulse is at x[last].
func matchPulses(x []int16, last, first, end int) match {
	var sum int32
	var energy int64
	for pulse := first; pulse < end; pulse++ {
		y := sharpen(x, last-preambleSpan+pulse*pulseSpacing)
		sum += int32(pulseSign(pulse)) * y
		energy += int64(y * y)
	}
	return newMatch(sum, energy, end-first)
}

// A correlator searches a stream for the preamble, at every sample.
//
// The 69 signs are five copies of one 15-pulse sequence, beginning at pulses 0
// (negated), 12, 27, 42 and 54 (negated), with two overlaps of three. So one
// short correlation, kept and used five times, does the work of the long one.
type correlator struct {
	raw      [2*filterReach + FrameSamples]int16
	filtered [preamblePulses*pulseSpacing + FrameSamples]int16
	short    [54*pulseSpacing + FrameSamples]int32
	// energy is that of the 69 pulse places that end at each sample.
	energy [pulseSpacing + FrameSamples]int64
}

// leastPreamble is the quality below which a correlation is not looked at, as
// the reciprocal of its square: 0.30. Noise passes it often; what follows the
// preamble decides.
const leastPreamble = 11

// push takes a frame and returns the strongest preamble whose last pulse is in
// the newest frame of c.filtered, with that pulse's place in the frame.
func (c *correlator) push(in *Frame) (best match, at int) {
	copy(c.raw[:], c.raw[FrameSamples:])
	copy(c.raw[2*filterReach:], in[:])
	copy(c.filtered[:], c.filtered[FrameSamples:])
	copy(c.short[:], c.short[FrameSamples:])
	copy(c.energy[:], c.energy[FrameSamples:])
	c.filter()

	const s = pulseSpacing
	var strongest int64
	for i := range FrameSamples {
		// Pulse k of a preamble that ends at this sample is y[(k+1)*s].
		y := (*[preamblePulses*s + 1]int16)(c.filtered[i:])
		newest, oldest := int32(y[69*s]), int32(y[0])
		energy := c.energy[i] + int64(newest*newest-oldest*oldest)
		c.energy[i+s] = energy

		overlap := int32(y[55*s]) + int32(y[56*s]) + int32(y[57*s])
		short := overlap + int32(y[58*s]) - int32(y[59*s]) + int32(y[60*s]) - int32(y[61*s]) +
			int32(y[62*s]) + int32(y[63*s]) - int32(y[64*s]) - int32(y[65*s]) + int32(y[66*s]) -
			int32(y[67*s]) - int32(y[68*s]) - newest
		c.short[i+54*s] = short
		sum := c.short[i+12*s] + c.short[i+27*s] + c.short[i+42*s] - c.short[i] - short +
			overlap - int32(y[13*s]) - int32(y[14*s]) - int32(y[15*s])

		if square := int64(sum) * int64(sum); square*leastPreamble > energy*int64(preamblePulses) && square > strongest {
			strongest, best, at = square, newMatch(sum, energy, preamblePulses), i
		}
	}
	return best, at
}

// filter fills the newest frame of c.filtered. Levelling it in short blocks
// gives every pulse one vote, however a codec's gain swings, and makes loud
// clicks no likelier than hiss to pass for a message.
func (c *correlator) filter() {
	const levelSamples, level, floor = FrameSamples / 2, 1000, 4
	frame := c.filtered[len(c.filtered)-FrameSamples:]
	for from := 0; from < FrameSamples; from += levelSamples {
		block := frame[from : from+levelSamples]
		var energy int64
		for i := range block {
			y := sharpen(c.raw[:], from+i+filterReach)
			block[i] = int16(y)
			energy += int64(y * y)
		}
		gain := level / sqrt(float32(energy)/levelSamples+floor)
		for i, y := range block {
			block[i] = int16(float32(y) * gain)
		}
	}
}
