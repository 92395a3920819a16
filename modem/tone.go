package modem

import "math"

// purity is the share of x's power, DC aside, that lies in a tone of the
// mode's period. The length of x is a multiple of that period.
func purity(x []int16, mode Mode) float32 {
	period := formats[mode].tonePeriod
	var folded [16]int32
	var energy int64
	for rest := x; len(rest) > 0; rest = rest[period:] {
		for i, sample := range rest[:period] {
			folded[i&15] += int32(sample)
			energy += int64(int32(sample) * int32(sample))
		}
	}
	// Goertzel's recurrence, over the one period into which x was folded.
	coefficient := [...]float64{Fast: 1.8477590650225735, Robust: math.Phi}[mode] // 2 cos(2 pi / period)
	var sum, s1, s2 float64
	for _, value := range folded[:period] {
		sum += float64(value)
		s1, s2 = float64(value)+coefficient*s1-s2, s1
	}
	n := float64(len(x))
	const floor = 2500 // the power of a line that is as good as silent
	return float32(2 * (s1*s1 + s2*s2 - coefficient*s1*s2) / (n*float64(energy) - sum*sum + n*n*floor))
}
