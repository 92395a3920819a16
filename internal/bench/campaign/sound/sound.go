// Package sound makes the things other than modem signals that a call carries.
// Every clip is 8 kHz mono, and follows from the random source alone.
package sound

import (
	"math"
	"math/rand/v2"

	"github.com/ecall/ecall/modem"
)

const rate = modem.SampleRate

// A wave gives successive samples, at about unit level.
type wave func() float64

// segments fills a clip with waves of random length and level.
func segments(random *rand.Rand, samples int, longest float64, next func() wave) []int16 {
	clip := make([]int16, samples)
	for at := 0; at < samples; {
		end := min(samples, at+int(rate*between(random, 0.04, longest)))
		level, play := logBetween(random, 500, 16000), next()
		for ; at < end; at++ {
			clip[at] = int16(max(math.MinInt16, min(math.MaxInt16, level*play())))
		}
		if random.IntN(3) == 0 {
			at += random.IntN(rate / 4)
		}
	}
	return clip
}

func between(random *rand.Rand, least, most float64) float64 {
	return least + (most-least)*random.Float64()
}

func logBetween(random *rand.Rand, least, most float64) float64 {
	return math.Exp(between(random, math.Log(least), math.Log(most)))
}

// A resonator is a two-pole filter with about unit gain at its centre.
type resonator struct{ a1, a2, gain, y1, y2 float64 }

func newResonator(hertz, bandwidth float64) *resonator {
	radius, angle := math.Exp(-math.Pi*bandwidth/rate), 2*math.Pi*hertz/rate
	return &resonator{a1: 2 * radius * math.Cos(angle), a2: -radius * radius, gain: (1 - radius*radius) * math.Sin(angle)}
}

func (r *resonator) filter(x float64) float64 {
	r.y1, r.y2 = r.gain*x+r.a1*r.y1+r.a2*r.y2, r.y1
	return r.y1
}
