package voice

import (
	"math"

	"github.com/ecall/ecall/modem"
)

const (
	quietPower = 200 * 200
	// A sound counts after so many frames, and a pause after half a second, so
	// that the gaps within a prompt or a modem message are no news.
	framesToNotice = 3
	framesOfPause  = 25
)

// Ear reports each change in what is on a line. The zero Ear hears Silence.
type Ear struct {
	frame            modem.Frame
	filled           int
	heard, candidate Sound
	run              int
}

// Hear takes samples, and returns the new sound if there is one.
func (e *Ear) Hear(samples []int16) (sound Sound, changed bool) {
	for len(samples) > 0 {
		n := copy(e.frame[e.filled:], samples)
		samples, e.filled = samples[n:], (e.filled+n)%len(e.frame)
		if e.filled == 0 && e.notice(classify(&e.frame)) {
			changed = true
		}
	}
	return e.heard, changed
}

func (e *Ear) notice(sound Sound) bool {
	if sound != e.candidate {
		e.candidate, e.run = sound, 0
	}
	e.run++
	needed := framesToNotice
	if sound == Silence {
		needed = framesOfPause
	}
	if e.run < needed || sound == e.heard || (sound == Silence && e.heard == "") {
		return false
	}
	e.heard = sound
	return true
}

func classify(frame *modem.Frame) Sound {
	var power, peak float64
	for _, sample := range frame {
		power += float64(sample) * float64(sample) / modem.FrameSamples
		peak = max(peak, float64(sample)*float64(sample))
	}
	// A voice counts under a prompt too, but must stand out from the modem's hiss.
	const voiceShare, toneShare, toneCrest = 0.2, 0.7, 5
	switch {
	case power < quietPower:
		return Silence
	case powerAt(frame, operatorHz) > voiceShare*power:
		return Operator
	case powerAt(frame, occupantHz) > voiceShare*power && peak < 2*toneCrest*power && powerAt(frame, 2*occupantHz) < voiceShare*power/4:
		return Occupant
	case peak > toneCrest*power || powerAt(frame, 500) > toneShare*power || powerAt(frame, 800) > toneShare*power || powerAt(frame, 0) > toneShare*power:
		return Modem
	default:
		return Prompt
	}
}

// powerAt is Goertzel's algorithm.
func powerAt(frame *modem.Frame, hertz float64) float64 {
	twice := 2 * math.Cos(2*math.Pi*hertz/modem.SampleRate)
	var s1, s2 float64
	for _, sample := range frame {
		s1, s2 = float64(sample)+twice*s1-s2, s1
	}
	return 2 * (s1*s1 + s2*s2 - twice*s1*s2) / (modem.FrameSamples * modem.FrameSamples)
}
