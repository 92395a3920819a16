// Package track simulates the satellite receiver of a moving vehicle.
package track

import (
	"context"
	"io"
	"math"
	"sync"
	"time"
)

const earthRadius = 6_371_000 // metres

// Motion is where a vehicle is and how it is moving.
type Motion struct {
	// Latitude and Longitude are in degrees, north and east positive.
	Latitude, Longitude float64
	// Heading is in degrees clockwise from north.
	Heading float64
	// Speed is in metres a second.
	Speed float64
}

// Condition is the state of the receiver. The vehicle moves on in all of them.
type Condition int

// The conditions.
const (
	Fixed Condition = iota
	// PoorFix has a dilution of precision too great to be trusted.
	PoorFix
	NoFix
	Silent
	// Garbage is what a wrong baud rate gives.
	Garbage
)

// Config describes the start of a journey.
type Config struct {
	Motion
	Condition Condition
	// Clock, if set, gives the satellites' time in place of time.Now.
	Clock func() time.Time
}

// DefaultConfig drives north-east at 90 km/h, south of Munich.
func DefaultConfig() Config {
	return Config{Motion: Motion{Latitude: 48.0012, Longitude: 11.6684, Heading: 44, Speed: 25}}
}

// Receiver is safe for use by several goroutines.
type Receiver struct {
	mu      sync.Mutex
	state   Config
	movedAt time.Time
}

// New starts the journey.
func New(config Config) *Receiver {
	if config.Clock == nil {
		config.Clock = time.Now
	}
	return &Receiver{state: config, movedAt: time.Now()}
}

// Run writes NMEA at once and then each second, until ctx ends or a write fails.
func (r *Receiver) Run(ctx context.Context, port io.Writer) error {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		if text := epoch(r.update(func(*Config) {})); len(text) > 0 {
			if _, err := port.Write(text); err != nil && ctx.Err() == nil {
				return err
			}
		}
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return nil
		}
	}
}

// Motion returns the truth, whatever the receiver reports.
func (r *Receiver) Motion() Motion { return r.update(func(*Config) {}).Motion }

// SetCondition takes effect at the next second.
func (r *Receiver) SetCondition(condition Condition) {
	r.update(func(c *Config) { c.Condition = condition })
}

// Stop halts the vehicle, as a crash does.
func (r *Receiver) Stop() { r.update(func(c *Config) { c.Speed = 0 }) }

func (r *Receiver) update(change func(*Config)) Config {
	r.mu.Lock()
	defer r.mu.Unlock()
	now := time.Now()
	r.state.advance(now.Sub(r.movedAt))
	r.movedAt = now
	change(&r.state)
	return r.state
}

// advance keeps the heading, and stops short of a pole.
func (m *Motion) advance(d time.Duration) {
	const radians = math.Pi / 180
	arc := m.Speed * d.Seconds() / earthRadius / radians
	east, north := math.Sincos(m.Heading * radians)
	m.Longitude = math.Remainder(m.Longitude+arc*east/math.Cos(m.Latitude*radians), 360)
	m.Latitude = max(-89.9, min(89.9, m.Latitude+arc*north))
}
