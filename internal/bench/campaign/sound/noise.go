package sound

import "math/rand/v2"

// Noise returns hiss, rumble, band noise and crackle.
func Noise(random *rand.Rand, samples int) []int16 {
	return segments(random, samples, 3, func() wave {
		switch random.IntN(4) {
		case 0:
			return random.NormFloat64
		case 1:
			var level float64
			return func() float64 {
				level = 0.98*level + 0.2*random.NormFloat64()
				return level
			}
		case 2:
			band := newResonator(between(random, 200, 3400), between(random, 100, 800))
			return func() float64 { return 2 * band.filter(random.NormFloat64()) }
		}
		return func() float64 {
			if random.IntN(20) == 0 {
				return 2 * random.NormFloat64()
			}
			return 0
		}
	})
}

// Babble returns something like speech, without any outside program: pitch
// pulses or hiss through three formants.
func Babble(random *rand.Rand, samples int) []int16 {
	speaker := logBetween(random, 90, 280)
	return segments(random, samples, 0.3, func() wave {
		first := newResonator(between(random, 280, 850), 90)
		second := newResonator(between(random, 900, 2300), 120)
		third := newResonator(between(random, 2400, 3200), 180)
		pitch, glide := speaker*between(random, 0.8, 1.3), between(random, -0.5, 0.5)/rate
		voiced := random.IntN(4) > 0
		var phase float64
		return func() float64 {
			source := 0.3 * random.NormFloat64()
			if voiced {
				source /= 10
				pitch *= 1 + glide
				if phase += pitch / rate; phase >= 1 {
					phase, source = phase-1, 12
				}
			}
			return first.filter(source) + second.filter(source)/2 + third.filter(source)/4
		}
	})
}
