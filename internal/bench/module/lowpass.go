package module

import "math"

const lowPassTaps = 31

// lowPassShape is a Hann-windowed sinc that halves the band of 16 kHz audio.
var lowPassShape = func() (taps [lowPassTaps]float64) {
	const middle = lowPassTaps / 2
	for i := range taps {
		x := float64(i - middle)
		taps[i] = math.Sin(math.Pi*x/2) / (math.Pi * x) * (1 + math.Cos(math.Pi*x/(middle+1))) / 2
	}
	taps[middle] = 0.5
	return taps
}()

type lowPass struct{ history [lowPassTaps]float64 }

func (l *lowPass) filter(sample float64) int16 {
	copy(l.history[1:], l.history[:])
	l.history[0] = sample
	sum := 0.0
	for i, tap := range &lowPassShape {
		sum += tap * l.history[i]
	}
	return int16(max(math.MinInt16, min(math.MaxInt16, math.Round(sum))))
}
