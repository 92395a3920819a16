package canbus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

// Config names the bus and its signals. Any signal may be left out.
type Config struct {
	// Interface is a name such as "can0", or empty for no bus.
	Interface string
	// MaxAge is the age beyond which a value is unknown.
	MaxAge time.Duration
	// Silence is how long the bus may be quiet with the ignition on before it is a
	// fault; with zero, for ever. If Crash is sent cyclically, only its frame counts.
	Silence time.Duration
	// Rearm is how long Crash must be clear before it counts again.
	Rearm time.Duration
	// CrashIsEvent says that Crash's frame is sent only in a crash, so that its absence means clear.
	CrashIsEvent bool

	Occupants, DeltaVX, DeltaVY, Impact, Rollover, Ignition, Crash *Signal

	// Open, if set, stands in for Interface. It gives SocketCAN's 16-byte frames.
	Open func(context.Context) (io.ReadWriteCloser, error)
}

// DefaultConfig has no bus.
func DefaultConfig() Config {
	return Config{MaxAge: 5 * time.Second, Silence: 5 * time.Second, Rearm: 5 * time.Second}
}

// role is what a signal is used for.
type role string

const (
	occupants role = "occupants"
	deltaVX   role = "delta_v_x"
	deltaVY   role = "delta_v_y"
	impact    role = "impact"
	rollover  role = "rollover"
	ignition  role = "ignition"
	crash     role = "crash"
)

// binding is a signal in a role.
type binding struct {
	role role
	kind kind
	*Signal
}

func (c Config) bindings() []binding {
	var given []binding
	for _, b := range []binding{
		{occupants, number, c.Occupants}, {deltaVX, number, c.DeltaVX}, {deltaVY, number, c.DeltaVY},
		{impact, location, c.Impact}, {rollover, flag, c.Rollover}, {ignition, flag, c.Ignition}, {crash, flag, c.Crash},
	} {
		if b.Signal != nil {
			given = append(given, b)
		}
	}
	return given
}

func (c Config) hasBus() bool { return c.Interface != "" || c.Open != nil }

// Validate names the first setting that cannot work.
func (c Config) Validate() error {
	bindings := c.bindings()
	switch {
	case !c.hasBus() && len(bindings) > 0:
		return errors.New("interface: signals are given, so an interface such as \"can0\" is needed")
	case c.hasBus() && len(bindings) == 0:
		return errors.New("interface: no signal is given to read from it")
	case c.MaxAge <= 0:
		return errors.New("max_age: must be more than zero")
	case c.Silence < 0:
		return errors.New("silence: must not be negative")
	case c.Rearm < time.Second:
		return errors.New("rearm: must be at least 1s")
	}
	for _, b := range bindings {
		if err := b.validate(); err != nil {
			return fmt.Errorf("%s.%w", b.role, err)
		}
	}
	return nil
}
