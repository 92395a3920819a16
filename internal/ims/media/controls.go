package media

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// maxText is the most bytes of text, or of a message, sent at a time.
const maxText = 4096

// What Controls refuse at once.
var (
	ErrNoCall     = errors.New("there is no call over SIP")
	ErrNotWaiting = errors.New("that medium is not waiting for consent")
	errNotOpen    = errors.New("that medium is not in the call")
	errUnequipped = errors.New("no camera or screen is configured for that")
)

// Controls is what a person can do with the media of a call. Its methods may
// be called from any goroutine and never wait: what comes of them is reported
// by events. The zero value stands for no call.
type Controls struct{ s *Session }

// Controls returns the session's controls.
func (s *Session) Controls() Controls { return Controls{s} }

// Status returns how each medium stands that the call has or had.
func (c Controls) Status() []Status {
	if c.s == nil {
		return nil
	}
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	var all []Status
	for _, medium := range All() {
		if status, found := c.s.status[medium]; found {
			all = append(all, status)
		}
	}
	return all
}

// Add offers text, messaging or video, or changes its direction. Both stands
// for every direction that there is equipment for.
func (c Controls) Add(medium Medium, direction Direction) error {
	switch {
	case medium != Text && medium != Message && medium != Video:
		return fmt.Errorf("cannot add %.20q: want text, message or video", medium)
	case direction&Both == Inactive:
		return errors.New("a medium needs a direction: send, receive or both")
	case c.s != nil && !c.s.equipped(medium).has(direction):
		return errUnequipped
	}
	return c.do(medium, func() error { return c.s.add(medium, direction) })
}

// Remove takes a medium out of the call, stopping any file on its way.
func (c Controls) Remove(medium Medium) error {
	if medium == Speech {
		return errors.New("speech cannot be removed from an emergency call")
	}
	return c.doIf(medium, []State{Offered, Waiting, Accepted}, errNotOpen, func() error { c.s.remove(medium); return nil })
}

// Allow consents to a medium that is waiting.
func (c Controls) Allow(medium Medium) error {
	return c.doIf(medium, []State{Waiting}, ErrNotWaiting, func() error { return c.s.allow(medium) })
}

// Deny refuses a medium that is waiting.
func (c Controls) Deny(medium Medium) error {
	return c.doIf(medium, []State{Waiting}, ErrNotWaiting, func() error { c.s.deny(medium); return nil })
}

// SendText sends real-time text, in which '\n' ends a line and '\b' erases. If
// the call has no text yet, it is offered and this waits for it.
func (c Controls) SendText(text string) error { return c.say(Text, text) }

// SendMessage sends a message, offering messaging first if need be.
func (c Controls) SendMessage(text string) error { return c.say(Message, text) }

func (c Controls) say(medium Medium, text string) error {
	if text == "" || len(text) > maxText || !utf8.ValidString(text) {
		return fmt.Errorf("%d bytes of %s: want 1 to %d bytes of UTF-8", len(text), medium, maxText)
	}
	return c.do(medium, func() error {
		if c.s.find(medium) == nil {
			if err := c.s.add(medium, Both); err != nil {
				return err
			}
		}
		return c.s.find(medium).stream.(interface{ say(string) error }).say(text)
	})
}

func (c Controls) doIf(medium Medium, states []State, otherwise error, f func() error) error {
	fits := func(status Status) bool { return status.Medium == medium && slices.Contains(states, status.State) }
	if c.s != nil && !slices.ContainsFunc(c.Status(), fits) {
		return otherwise
	}
	return c.do(medium, f)
}

func (c Controls) do(medium Medium, f func() error) error {
	if c.s == nil || !c.s.loop.Post(func() { c.s.attempt(medium, f); c.s.onChange() }) {
		return ErrNoCall
	}
	return nil
}

// attempt reports the failure of something that a person asked for.
func (s *Session) attempt(medium Medium, f func() error) {
	err := ErrNoCall
	if !s.closed {
		err = contain(f)
	}
	if err != nil {
		s.config.Emit(Failed{Medium: medium, Err: err})
	}
}
