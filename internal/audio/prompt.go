package audio

import (
	"math"

	"github.com/ecall/ecall/internal/audio/device"
)

// Prompt is something to tell the occupants. Its text names its recording.
type Prompt string

// The first three prompts repeat until another is announced. The others play
// once, in turn, and to their end.
const (
	PromptCountdown    Prompt = "countdown"
	PromptDialling     Prompt = "dialling"
	PromptTransfer     Prompt = "transfer"
	PromptConnected    Prompt = "connected"
	PromptFailed       Prompt = "failed"
	PromptEnded        Prompt = "ended"
	PromptMediaDropped Prompt = "media-dropped" // a repeating prompt carries on after it
	PromptNone         Prompt = ""
)

func (p Prompt) repeats() bool {
	return p == PromptCountdown || p == PromptDialling || p == PromptTransfer
}

// note is a tone and the rest after it, in milliseconds.
type note struct{ hertz, length, rest int }

// tunes keep clear of 500 and 800 Hz, with which the modem's signals begin.
func tunes() map[Prompt][]note {
	return map[Prompt][]note{
		PromptCountdown:    {{1000, 120, 880}},
		PromptDialling:     {{425, 200, 200}, {425, 200, 1400}},
		PromptTransfer:     {{660, 60, 440}},
		PromptConnected:    {{660, 100, 20}, {990, 160, 0}},
		PromptFailed:       {{950, 300, 30}, {1400, 300, 30}, {1800, 300, 0}},
		PromptEnded:        {{990, 140, 20}, {660, 140, 20}, {440, 240, 0}},
		PromptMediaDropped: {{1200, 80, 60}, {600, 80, 200}, {1200, 80, 60}, {600, 80, 0}},
	}
}

func synthesise(tune []note) []int16 {
	const (
		amplitude = 6000
		perMilli  = device.Narrowband / 1000
		ramp      = 5 * perMilli // against clicks
	)
	var samples []int16
	for _, n := range tune {
		length := n.length * perMilli
		for i := range length {
			envelope := float64(min(i, length-i, ramp)) / ramp
			samples = append(samples, int16(amplitude*envelope*math.Sin(2*math.Pi*float64(n.hertz*i)/device.Narrowband)))
		}
		samples = append(samples, make([]int16, n.rest*perMilli)...)
	}
	return samples
}
