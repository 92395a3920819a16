package cellular

import (
	"errors"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

const (
	hideIdentity = "AT+CLIR=1"
	showIdentity = "AT+CLIR=0" // as subscribed
)

// dialTime is when a queued call should be placed. An emergency waits for
// nothing but a call that is being cleared out of its way, and not long.
func (s *session) dialTime(c *call) time.Time {
	switch {
	case s.has(func(other *call) bool { return other != c && other.unwanted && !other.over }):
		return c.since.Add(dialWaitsForHangUp)
	case s.awaitsNetwork(c):
		return c.since.Add(registrationWait)
	}
	return c.since
}

func (s *session) awaitsNetwork(c *call) bool {
	return c.phase == queued && !c.dial.Kind.IsEmergency() && !s.lacksCard() &&
		(!s.cardKnown || !s.numbersRead || !s.network.Registered)
}

func (s *session) lacksCard() bool {
	return s.card.SIM == ivs.SIMAbsent || s.card.SIM == ivs.SIMLocked
}

func (s *session) place(c *call) {
	if !c.prepared && !s.prepare(c) {
		return
	}
	for len(c.attempts) > 0 && !c.unwanted {
		if !s.try(c) {
			return
		}
	}
	if c.unwanted {
		return
	}
	if c.dial.Kind.IsEmergency() && !c.woken && s.wakeRadio(c) {
		c.woken, c.attempts = true, s.attemptsFor(c.dial)
		return
	}
	s.finish(c, ivs.Refused)
	s.pollNow = true
}

// prepare checks a call and sets the module up for it. It is false if the call
// has ended, or has to wait.
func (s *session) prepare(c *call) bool {
	emergency := c.dial.Kind.IsEmergency()
	if other := s.find(func(o *call) bool { return o != c && !o.unwanted && o.phase != queued }); other != nil {
		if emergency && other.phase == ringing {
			other.dismiss()
		} else {
			s.end(c, ivs.Refused) // the other may be an emergency call
		}
		return false
	}
	if !s.config.Live && !s.refreshListed() {
		if s.broken == nil {
			s.end(c, ivs.Refused)
		}
		return false
	}
	if s.forbids(c.dial.Kind, s.numberFor(c.dial)) {
		s.end(c, ivs.Forbidden)
		return false
	}
	if c.attempts = s.attemptsFor(c.dial); len(c.attempts) == 0 || !emergency && s.lacksCard() {
		s.end(c, ivs.Refused)
		return false
	}
	s.config.Emit(ivs.Dialling{Call: c.id, Unflagged: c.attempts[0].unflagged})
	c.attempts[0].unflagged, c.prepared = false, true

	s.arm(c, c.dial.MSD)
	return true
}

// arm makes the settings that must precede a dial or an answer. They may show
// that the module has silently restarted, and in the call it would be too late.
func (s *session) arm(c *call, msd []byte) {
	for recovered := false; ; recovered = true {
		if c.dial.Withhold != s.withheld {
			s.withhold(c.dial.Withhold)
		}
		s.armAudio()
		s.armModem(c, msd)
		if recovered || !s.forgetful {
			return
		}
		s.recoverSettings()
	}
}

// withhold never stops a call: help matters more than a hidden number.
func (s *session) withhold(hide bool) {
	text := showIdentity
	if s.withheld = hide; hide {
		text = hideIdentity
	}
	if _, err := s.exec(at.Command{Text: text}); err != nil && hide {
		s.log.Warn("cellular module did not withhold the caller's identity", "cause", err)
	}
}

// try sends the next dial command. It is true if the module refused it.
func (s *session) try(c *call) (refused bool) {
	next := c.attempts[0]
	if !s.mayTransmit(next.text) {
		s.end(c, ivs.Forbidden)
		return false
	}
	if s.broken == nil {
		s.note(s.conn.Settle(s.ctx))
	}
	if s.broken != nil {
		c.prepared = false // nothing was sent, so it waits for the module
		return false
	}
	c.attempts = c.attempts[1:]
	c.enter(settingUp)
	// Nothing else is sent meanwhile: on some modules that would kill the call.
	_, err := s.exec(at.Command{Text: next.text, Dials: true, Timeout: s.dialTimeout, Abandon: func() bool {
		s.takeActions()
		return c.unwanted || c.heardAnswer
	}, Grace: choreGrace})

	switch result := at.Result(err); {
	case at.IsCallResult(result):
		c.result = result // it may be the last call's, so the list decides
	case result != "":
		s.log.Warn("cellular module refused a dial", "call", c.id, "command", at.Mask(next.text), "result", result)
		c.phase, c.result = queued, ""
		return true
	case errors.Is(err, at.ErrTimeout):
		c.timedOut = true
	}
	// An old call that is still on our books may have passed its index to this
	// one, and hanging it up again would then end the wrong call.
	for _, old := range s.calls {
		if old != c && old.unwanted {
			s.end(old, ivs.Released)
		}
	}
	if next.unflagged {
		s.config.Emit(ivs.Dialling{Call: c.id, Unflagged: true})
	}
	c.since, s.pollNow = time.Now(), true
	return false
}

// wakeRadio is the last resort of an emergency call that a resting module
// refuses. It reports whether there was anything to wake.
func (s *session) wakeRadio(c *call) bool {
	woken := s.switchRadioOn(s.exec)
	if s.deregistered {
		_, _ = s.exec(at.Command{Text: register, Timeout: registrationWait, Abandon: func() bool {
			s.takeActions()
			return c.unwanted || s.network.Registered
		}, Grace: choreGrace})
		woken = true
	}
	return woken
}

// dialCameToNothing follows a dial that the module accepted and never acted on.
func (s *session) dialCameToNothing(c *call) {
	if len(c.attempts) == 0 {
		s.finish(c, ivs.Unreachable)
		return
	}
	s.log.Warn("cellular module accepted a dial and placed no call", "call", c.id)
	c.enter(queued)
}
