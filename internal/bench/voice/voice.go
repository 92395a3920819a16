// Package voice gives the bench's two speakers each a pitch of their own, so
// that a listener can tell who, or what, is on the line.
package voice

import (
	"math"

	"github.com/ecall/ecall/modem"
)

// Sound is what a listener makes of the line.
type Sound string

// The sounds.
const (
	Silence  Sound = "silence"
	Occupant Sound = "occupant"
	Operator Sound = "operator"
	Prompt   Sound = "prompt" // any other steady tone
	Modem    Sound = "modem"
)

// The pitches are whole cycles a frame, and clear of the prompts' and the modem's.
const (
	occupantHz = 250
	operatorHz = 2150
	amplitude  = 6000
)

// Speak fills a frame with the voice of the Occupant or the Operator.
func Speak(who Sound, frame []int16) {
	hertz := occupantHz
	if who == Operator {
		hertz = operatorHz
	}
	// The recurrence saves a sine for every sample.
	step := 2 * math.Pi * float64(hertz) / modem.SampleRate
	now, before, twice := 0.0, -amplitude*math.Sin(step), 2*math.Cos(step)
	for i := range frame {
		frame[i] = int16(now)
		now, before = twice*now-before, now
	}
}
