package wav

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const toneAmplitude = 30000

func toneAt(hertz float64, rate, n int) float64 {
	return toneAmplitude * math.Sin(2*math.Pi*hertz*float64(n)/float64(rate))
}

func resampleTone(hertz float64, rate, blockSize int) []int16 {
	second := make([]float32, rate)
	for n := range second {
		second[n] = float32(toneAt(hertz, rate, n))
	}
	r := newResampler(newFilter(rate))
	var out []int16
	for block := range slices.Chunk(second, blockSize) {
		out = r.convert(out, block, false)
	}
	return r.convert(out, nil, true)
}

func TestResamplerKeepsTheBandInTimeAndRemovesTheRest(t *testing.T) {
	for _, rate := range []int{11025, 16000, 22050, 32000, 44100, 44101, 48000} {
		for hertz, gain := range map[float64]float64{300: 1, 3600: 1, 4400: 0, 5400: 0} {
			out := resampleTone(hertz, rate, 1000)
			require.Len(t, out, Rate)
			worst := 0.0
			for n := filterReach; n < Rate-filterReach; n++ {
				worst = max(worst, math.Abs(float64(out[n])-gain*toneAt(hertz, Rate, n)))
			}
			require.Less(t, 20*math.Log10(worst/toneAmplitude), -60.0, "%v Hz at %d", hertz, rate)
		}
	}
}

func TestResamplerIgnoresBlockBoundaries(t *testing.T) {
	require.Equal(t, resampleTone(1000, 44100, 44100), resampleTone(1000, 44100, 7))
}
