package gpio

import (
	"errors"
	"time"
)

var errButtonStuck = errors.New("the button is stuck down")

// button counts only presses whose beginning it saw.
type button struct {
	debouncer
	config ButtonConfig
	emit   func(Event)

	seenUp bool
	// pending means that the present press has not given an event yet.
	pending bool
}

func (b *button) lost(*moment) { b.seenUp, b.pending = false, false }

func (b *button) advance(m *moment) error {
	if b.settle(m) {
		if b.pending {
			b.emit(ButtonPressed)
		}
		b.pending = b.active && b.seenUp
		b.seenUp = b.seenUp || !b.active
	}
	if !b.active {
		return nil
	}
	if b.pending && b.downFor(m, b.config.Hold) {
		b.pending = false
		b.emit(ButtonHeld)
	}
	if !b.seenUp || m.reached(b.since.Add(b.config.Stuck)) {
		return errButtonStuck
	}
	return nil
}

// downFor does not count the time in which a release is being debounced.
func (b *button) downFor(m *moment, d time.Duration) bool {
	return b.raw && m.reached(b.since.Add(d))
}
