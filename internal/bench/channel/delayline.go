package channel

import (
	"math"

	"github.com/ecall/ecall/modem"
)

const (
	lineSamples = 1 << 15 // more than half of MaxRoundTrip, with slips and drift
	sincReach   = 12      // samples either way of an interpolated one
)

// A delayLine delays a stream by a length that may slip and drift.
type delayLine struct {
	delay   int
	slipped int
	rate    float64 // samples of drift a sample
	drifted float64

	ring [lineSamples]int16
	next int
}

func (l *delayLine) slip(samples int) {
	l.slipped = max(-modem.SampleRate, -l.delay, min(modem.SampleRate, l.slipped+samples))
}

func (l *delayLine) pass(frame *modem.Frame) {
	delay := max(0, l.delay+l.slipped)
	for i, sample := range frame {
		l.next = (l.next + 1) % lineSamples
		l.ring[l.next] = sample
		if l.rate == 0 {
			frame[i] = l.ago(delay)
			continue
		}
		// Like a real jitter buffer, the line slips a frame when it runs dry or over.
		l.drifted += l.rate
		for l.drifted < max(float64(sincReach-delay), -2*modem.FrameSamples) {
			l.drifted += modem.FrameSamples
		}
		if l.drifted > 2*modem.FrameSamples {
			l.drifted -= modem.FrameSamples
		}
		frame[i] = l.interpolate(float64(delay) + l.drifted)
	}
}

func (l *delayLine) ago(samples int) int16 { return l.ring[(l.next-samples)&(lineSamples-1)] }

// interpolate reads between samples with a windowed sinc.
func (l *delayLine) interpolate(ago float64) int16 {
	whole, fraction := math.Modf(ago)
	if fraction == 0 {
		return l.ago(int(whole))
	}
	sine, sum := math.Sin(math.Pi*fraction)/math.Pi, 0.0
	for tap := 1 - sincReach; tap <= sincReach; tap++ {
		distance := fraction - float64(tap)
		window := 1 - distance*distance/(sincReach*sincReach)
		sum += float64(l.ago(int(whole)+tap)) * float64(1-tap&1*2) * sine / distance * window * window
	}
	return clip(sum)
}
