package audio

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func sine(hertz, rate, length int) []int16 {
	samples := make([]int16, length)
	for i := range samples {
		samples[i] = int16(10000 * math.Sin(2*math.Pi*float64(hertz*i)/float64(rate)))
	}
	return samples
}

// gain measures one frequency in the second half of samples, in dB above sine's level.
func gain(samples []int16, hertz, rate int) float64 {
	samples = samples[len(samples)/2:]
	var re, im float64
	for i, sample := range samples {
		sin, cos := math.Sincos(2 * math.Pi * float64(hertz*i) / float64(rate))
		re, im = re+float64(sample)*cos, im+float64(sample)*sin
	}
	return 20 * math.Log10(math.Hypot(re, im)*2/float64(len(samples))/10000)
}

func TestHalfBandKeepsSpeechAndRejectsItsMirror(t *testing.T) {
	const frames = 10
	down := func(wide []int16) []int16 {
		h, narrow := newHalfBand(), make([]int16, frames*frameSamples)
		for i := 0; i < len(narrow); i += frameSamples {
			h.down((*Frame)(narrow[i:]), wide[2*i:][:2*frameSamples])
		}
		return narrow
	}
	up := func(narrow []int16) []int16 {
		h, wide := newHalfBand(), make([]int16, 2*len(narrow))
		for i := 0; i < len(narrow); i += frameSamples {
			h.up(wide[2*i:], (*Frame)(narrow[i:]))
		}
		return wide
	}
	for _, hertz := range []int{300, 1000, 2500, 3200} {
		mirror := 8000 - hertz
		assert.InDelta(t, 0, gain(down(sine(hertz, 16000, 3200)), hertz, 8000), 0.1, hertz)
		assert.Less(t, gain(down(sine(mirror, 16000, 3200)), hertz, 8000), -50.0, hertz)
		wide := up(sine(hertz, 8000, 1600))
		assert.InDelta(t, 0, gain(wide, hertz, 16000), 0.1, hertz)
		assert.Less(t, gain(wide, mirror, 16000), -50.0, hertz)
	}
}

func TestClipSaturates(t *testing.T) {
	assert.Equal(t, []int16{math.MaxInt16, math.MinInt16, -2}, []int16{clip(4e4), clip(-4e4), clip(-1.6)})
}
