package gpio

import (
	"errors"
	"fmt"
	"path/filepath"
	"time"
)

// Pulses are timed in user space, which sets the upper limit.
const slowestHz, fastestHz = 0.1, 2000

// Validate names the first setting that cannot work.
func (c Config) Validate() error {
	if err := c.validateLines(); err != nil {
		return err
	}
	switch b := c.Button; {
	case b.fitted() && b.Debounce <= 0:
		return errors.New("button.debounce: must be more than zero")
	case b.fitted() && b.Hold < 0:
		return errors.New("button.hold: must not be negative")
	case b.fitted() && b.Stuck <= max(b.Hold, b.Debounce):
		return errors.New("button.stuck: must be longer than hold and debounce")
	case c.Ignition.fitted() && c.Ignition.Debounce <= 0:
		return errors.New("ignition.debounce: must be more than zero")
	case c.Airbag.fitted():
		return c.Airbag.validate()
	}
	return nil
}

func (c Config) validateLines() error {
	users := map[Line]Part{}
	for _, use := range []struct {
		part Part
		Line
	}{
		{Airbag, c.Airbag.Line}, {Button, c.Button.Line}, {Ignition, c.Ignition.Line},
		{StatusLamp, c.StatusLamp}, {FaultLamp, c.FaultLamp},
	} {
		pin := use.pin()
		switch {
		case use.Line == Line{}:
			continue
		case !use.fitted():
			return fmt.Errorf("%s.chip: a chip such as \"gpiochip0\" is needed", use.part)
		case use.Offset < 0:
			return fmt.Errorf("%s.offset: must not be negative", use.part)
		case use.Bias != "" && biasOptions[use.Bias] == nil:
			return fmt.Errorf("%s.bias: %q is not %q, %q or %q", use.part, use.Bias, PullUp, PullDown, BiasNone)
		case users[pin] != "":
			return fmt.Errorf("%s.offset: %s already uses line %d of %q", use.part, users[pin], use.Offset, use.Chip)
		}
		users[pin] = use.part
	}
	return nil
}

// pin is what two Lines share if they name the same pin.
func (l Line) pin() Line { return Line{Chip: filepath.Base(l.Chip), Offset: l.Offset} }

func (a AirbagConfig) validate() error {
	switch {
	case a.Mode != Level && a.Mode != Pulse:
		return fmt.Errorf("airbag.mode: %q is not %q or %q", a.Mode, Level, Pulse)
	case a.Confirm <= 0:
		return errors.New("airbag.confirm: must be more than zero")
	case a.Rearm < 0:
		return errors.New("airbag.rearm: must not be negative")
	case a.RestartWindow != 0 && a.RestartWindow < time.Minute:
		return errors.New("airbag.restart_window: must be zero, or at least 1m")
	case a.Mode == Level && (a.Deployed != Rates{} || a.Heartbeat != Rates{}):
		return fmt.Errorf("airbag.mode: pulse rates are given, but the mode is %q", Level)
	case a.Mode == Level:
		return nil
	case !a.Deployed.valid():
		return ratesError("deployed")
	case a.Heartbeat != Rates{} && !a.Heartbeat.valid():
		return ratesError("heartbeat")
	case a.Heartbeat.MinHz <= a.Deployed.MaxHz && a.Deployed.MinHz <= a.Heartbeat.MaxHz:
		return errors.New("airbag.heartbeat: overlaps the rates that mean deployed")
	}
	return nil
}

func (r Rates) valid() bool {
	return slowestHz <= r.MinHz && r.MinHz < r.MaxHz && r.MaxHz <= fastestHz
}

func ratesError(name string) error {
	return fmt.Errorf("airbag.%s: needs a lower and a higher rate, from %v to %v Hz", name, slowestHz, fastestHz)
}
