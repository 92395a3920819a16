package sound

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// A partial is one sine of a sound.
type partial struct{ hertz, level float64 }

// sines plays partials that die away by the given factor each second.
func sines(fade float64, partials ...partial) wave {
	var phasors, steps []complex128
	for _, p := range partials {
		if p.hertz < rate/2 {
			phasors = append(phasors, complex(p.level, 0))
			steps = append(steps, cmplx.Rect(math.Pow(fade, 1.0/rate), 2*math.Pi*p.hertz/rate))
		}
	}
	return func() (sum float64) {
		for i := range phasors {
			phasors[i] *= steps[i]
			sum += imag(phasors[i])
		}
		return sum
	}
}

// Tones returns single tones: half of them those of telephony and of the
// modem's own sync frames, the rest anywhere in the band.
func Tones(random *rand.Rand, samples int) []int16 {
	known := []float64{400, 425, 440, 500, 800, 950, 1100, 1400, 1800, 2100}
	return segments(random, samples, 1.5, func() wave {
		hertz := between(random, 200, 3600)
		if random.IntN(2) == 0 {
			hertz = known[random.IntN(len(known))]
		}
		return sines(1, partial{hertz, 1})
	})
}

// DTMF returns random key presses.
func DTMF(random *rand.Rand, samples int) []int16 {
	rows, columns := [...]float64{697, 770, 852, 941}, [...]float64{1209, 1336, 1477, 1633}
	return segments(random, samples, 0.3, func() wave {
		return sines(1, partial{rows[random.IntN(4)], 0.6}, partial{columns[random.IntN(4)], 0.75})
	})
}

// Chords returns major and minor triads of notes that are rich in harmonics.
func Chords(random *rand.Rand, samples int) []int16 {
	return segments(random, samples, 1.2, func() wave {
		root, dullness := random.IntN(36), between(random, 0.3, 2)
		var partials []partial
		for _, semitones := range []int{root, root + 3 + random.IntN(2), root + 7} {
			for harmonic := 1.0; harmonic <= 10; harmonic++ {
				partials = append(partials, partial{110 * math.Exp2(float64(semitones)/12) * harmonic, 0.3 / math.Pow(harmonic, dullness)})
			}
		}
		return sines(between(random, 0.05, 1), partials...)
	})
}
