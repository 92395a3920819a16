// Package channel simulates the voice path of a call in both directions: delay,
// speech codecs and what else a network does to a signal. It works one frame at
// a time, without goroutines or a clock, and the same seed gives the same call.
package channel

import (
	"math/rand/v2"
	"time"

	"github.com/ecall/ecall/modem"
)

// Party is the far end of a call.
type Party interface {
	// Exchange is called once every 20 ms. The party takes heard and fills spoken.
	Exchange(heard, spoken *modem.Frame)
}

// PartyFunc makes a Party of a function.
type PartyFunc func(heard, spoken *modem.Frame)

// Exchange calls f.
func (f PartyFunc) Exchange(heard, spoken *modem.Frame) { f(heard, spoken) }

// Channel is a Party with a voice path in front of it. It belongs to one
// goroutine at a time.
type Channel struct {
	far      Party
	config   Config
	up, down path
	skew     int // samples by which the far end's frames are offset, under RandomPhase

	farHeard, farSpoken modem.Frame
}

// New puts a channel in front of far.
func New(config Config, far Party) (*Channel, error) {
	random := rand.New(rand.NewPCG(config.Seed, 0))
	c := &Channel{
		far: far, up: newPath(config.Seed, 1), down: newPath(config.Seed, 2),
		skew: random.IntN(modem.FrameSamples) - modem.FrameSamples/2,
	}
	if err := c.Set(config); err != nil {
		return nil, err
	}
	return c, nil
}

// Config returns the settings in force.
func (c *Channel) Config() Config { return c.config }

// Set replaces all settings but the seed, from the next frame on. Audio that is
// on its way stays so. After an error nothing has changed.
func (c *Channel) Set(config Config) error {
	if err := config.Validate(); err != nil {
		return err
	}
	c.config = config
	oneWay, skew := samples(config.RoundTrip/2), 0
	if config.RandomPhase {
		skew = max(-oneWay, min(oneWay, c.skew))
	}
	c.up.set(config, oneWay+skew, config.DriftPPM)
	c.down.set(config, oneWay-skew, -config.DriftPPM)
	return nil
}

// Slip makes both directions repeat so much audio, as a hand-over may; a
// negative length drops it. All slips together are limited to a second, and to
// the audio that is on its way.
func (c *Channel) Slip(length time.Duration) {
	c.up.line.slip(samples(length))
	c.down.line.slip(samples(length))
}

// Exchange carries heard to the far end, and fills spoken with what comes back.
func (c *Channel) Exchange(heard, spoken *modem.Frame) {
	c.up.carry(heard, &c.down.delivered)
	c.farHeard, c.farSpoken = c.up.delivered, modem.Frame{}
	c.far.Exchange(&c.farHeard, &c.farSpoken)
	c.down.carry(&c.farSpoken, &c.up.delivered)
	*spoken = c.down.delivered
}

func samples(d time.Duration) int { return int(d / (time.Second / modem.SampleRate)) }
