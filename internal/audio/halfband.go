package audio

import "math"

// halfBandPairs gives a filter of 47 taps: flat to 3.2 kHz, with 1.4 ms of delay.
const halfBandPairs = 12

// halfBand converts one direction of a stream between 16 and 8 kHz. Besides
// the centre only its odd taps are not zero, and they come in equal pairs.
type halfBand struct {
	taps    [halfBandPairs]float32
	history [4*halfBandPairs + 2*frameSamples]float32
}

func newHalfBand() *halfBand {
	var h halfBand
	for i := range h.taps {
		n := float64(2*i + 1)
		angle := math.Pi * n / (2*halfBandPairs + 1)
		blackman := 0.42 + 0.5*math.Cos(angle) + 0.08*math.Cos(2*angle)
		h.taps[i] = float32(math.Sin(math.Pi*n/2) / (math.Pi * n) * blackman)
	}
	return &h
}

// load puts samples behind the last keep samples of the frame before.
func (h *halfBand) load(samples []int16, keep int) []float32 {
	x := h.history[:keep+len(samples)]
	copy(x, x[len(samples):])
	for i, sample := range samples {
		x[keep+i] = float32(sample)
	}
	return x
}

func (h *halfBand) down(narrow *Frame, wide []int16) {
	x := h.load(wide, 4*halfBandPairs)
	for i := range narrow {
		centre := 2*i + 2*halfBandPairs + 2
		sum := x[centre] / 2
		for k, tap := range &h.taps {
			sum += tap * (x[centre-2*k-1] + x[centre+2*k+1])
		}
		narrow[i] = clip(sum)
	}
}

// up keeps every sample as it is, and puts a new one after each.
func (h *halfBand) up(wide []int16, narrow *Frame) {
	x := h.load(narrow[:], 2*halfBandPairs)
	for i := range narrow {
		centre := i + halfBandPairs
		var sum float32
		for k, tap := range &h.taps {
			sum += tap * (x[centre-k] + x[centre+k+1])
		}
		wide[2*i], wide[2*i+1] = int16(x[centre]), clip(2*sum)
	}
}

func clip(sample float32) int16 {
	return int16(math.Round(float64(min(max(sample, math.MinInt16), math.MaxInt16))))
}
