package channel

import (
	"fmt"
	"time"
)

// MaxRoundTrip is the longest delay that a channel holds.
const MaxRoundTrip = 4 * time.Second

// Config describes a channel; both directions get the same treatment. The zero
// value is a perfect line.
type Config struct {
	// Seed decides noise, losses and phase.
	Seed uint64
	// RoundTrip is split evenly between the directions. A codec's own look-ahead
	// (5 ms for AMR) comes on top.
	RoundTrip time.Duration
	// RandomPhase sets the frames of the two ends and of each direction's codec
	// at random offsets from one another. It needs 60 ms of RoundTrip to do so in.
	RandomPhase bool

	// Codec is one of [Codecs], in either letter case; empty leaves the samples alone.
	Codec string
	// Tandem is a second codec, after the first.
	Tandem string
	// Loss is the share of frames, from 0 to 1, that the first codec must conceal.
	Loss float64
	// Burst is the mean length of a run of lost frames. Up to 1, losses are independent.
	Burst float64

	// GainDB is applied before the codec, and clips.
	GainDB float64
	// EchoDB, if negative, is the level at which each end returns what it hears.
	EchoDB float64
	// NoiseDB, if negative, is the level of white noise against full scale.
	NoiseDB float64
	// DCOffset is added to what each end hears.
	DCOffset int
	// Inverted turns the signal over.
	Inverted bool
	// DriftPPM is how much faster the far end's sample clock runs.
	DriftPPM float64
}

// Validate names the first setting that is out of range.
func (c Config) Validate() error {
	for _, setting := range []struct {
		name               string
		value, least, most float64
	}{
		{"round trip in ms", c.RoundTrip.Seconds() * 1000, 0, MaxRoundTrip.Seconds() * 1000},
		{"frame loss", c.Loss, 0, 1},
		{"burst length", c.Burst, 0, 1000},
		{"gain in dB", c.GainDB, -100, 40},
		{"echo level in dB", c.EchoDB, -200, 0},
		{"noise level in dB", c.NoiseDB, -200, 0},
		{"DC offset", float64(c.DCOffset), -32768, 32767},
		{"clock drift in ppm", c.DriftPPM, -10000, 10000},
	} {
		if within := setting.value >= setting.least && setting.value <= setting.most; !within {
			return fmt.Errorf("channel: %s is %v, outside %v to %v", setting.name, setting.value, setting.least, setting.most)
		}
	}
	if _, err := findCodec(c.Codec); err != nil {
		return err
	}
	_, err := findCodec(c.Tandem)
	return err
}
