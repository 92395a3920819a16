package cellular

import (
	"slices"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

// pollInterval is 0 if there is no reason to list the calls.
func (s *session) pollInterval() time.Duration {
	switch {
	case s.pollNow:
		return pollAgain
	case s.has(inSetUp):
		return pollInSetUp
	case s.has(func(c *call) bool { return c.phase != queued }):
		return pollInCall
	case s.standby.CallBack:
		return pollForCallBack // a ring may go to another port
	}
	return 0
}

// poll lists the calls, the one portable source of their state.
func (s *session) poll() {
	s.pollNow = false
	lines, err := s.exec(at.Command{Text: "AT+CLCC", Reply: at.Prefix("+CLCC:"), Abandon: s.dialIsDue, Grace: choreGrace})
	s.lastPoll = time.Now()
	if at.Result(err) != "" {
		s.followWithoutList()
		return
	}
	if err != nil {
		s.pollNow = s.pollNow || !s.ready || len(s.calls) > 0
		return
	}
	s.listless = time.Time{}
	entries, whole := reply.Calls(lines)
	for _, c := range s.calls {
		if c.phase == queued {
			continue
		}
		if i := slices.IndexFunc(entries, c.is); i >= 0 {
			s.update(c, entries[i])
			entries = slices.Delete(entries, i, i+1)
		} else if whole {
			s.missed(c)
		}
	}
	for _, entry := range entries {
		// Its index is in use until the call that had it is known to be over.
		if !s.has(func(c *call) bool { return c.misses > 0 && c.listed }) {
			s.discover(entry)
		}
	}
}

func (s *session) dialIsDue() bool {
	s.takeActions()
	return s.ready && s.has(func(c *call) bool { return c.phase == queued && !s.dialTime(c).After(time.Now()) })
}

// is reports whether an entry is this call. A module reuses an index at once,
// but no call goes back to being unanswered.
func (c *call) is(entry reply.Call) bool {
	switch {
	case entry.Incoming != c.incoming:
		return false
	case !c.listed:
		return entry.State != reply.Held
	}
	return entry.Index == c.entry.Index && (entry.State.Answered() || !c.entry.State.Answered())
}

func (s *session) update(c *call, entry reply.Call) {
	c.listed, c.entry = true, entry
	c.misses, c.doubted, c.timedOut = 0, false, false
	if c.result == at.NoCarrier || entry.State.Answered() {
		c.result = ""
	}
	if entry.State.Answered() && c.phase < answered {
		c.enter(answered)
	}
}

func (s *session) discover(entry reply.Call) {
	s.discovered++
	c := &call{id: ivs.CallID{Bearer: ivs.Circuit, Discovered: true, Serial: s.discovered}, incoming: entry.Incoming}
	s.calls = append(s.calls, c)
	if entry.Incoming && !entry.State.Answered() {
		c.enter(ringing)
		s.config.Emit(ivs.Incoming{Call: c.id})
	} else {
		c.enter(settingUp)
		if s.usesModuleModem() {
			c.via, s.modemUsed = moduleModem, true
		}
		s.config.Emit(ivs.Found{Call: c.id})
	}
	s.update(c, entry)
}

func (s *session) missed(c *call) {
	expected := c.result != "" || c.doubted || c.timedOut
	if !c.listed && !expected && !c.unwanted {
		if time.Since(c.since) > callMustShowWithin {
			s.dialCameToNothing(c)
		}
		return
	}
	c.misses++
	if c.misses < missesIfExpected || c.misses < missesIfUnexpected && !expected && !c.unwanted {
		s.pollNow = true
		return
	}
	if c.timedOut {
		// This module keeps its result until the answer, and asking killed the call.
		s.dialTimeout = min(2*s.dialTimeout, longestDialTimeout)
	}
	s.finish(c, s.causeOf(c))
}

// followWithoutList goes by result codes alone. With no news of an answer it
// assumes one, as speech on a ringing line costs nothing.
func (s *session) followWithoutList() {
	if s.listless.IsZero() {
		s.listless = time.Now()
	}
	for _, c := range s.calls {
		switch {
		case c.phase == queued:
		case c.result != "", c.unwanted && c.tries > 0, c.doubted && time.Since(s.listless) > callMustShowWithin:
			s.finish(c, s.causeOf(c))
		case c.phase < answered && c.heardAnswer,
			c.phase == settingUp && !c.doubted && min(time.Since(c.since), time.Since(s.listless)) > assumeAnsweredAfter:
			c.enter(answered)
		}
	}
}

func (s *session) causeOf(c *call) ivs.Cause {
	switch {
	case c.unwanted:
		return ivs.Released
	case c.doubted, s.forgetful:
		return ivs.Dropped
	case c.result == at.Busy:
		return ivs.Busy
	case c.result == at.NoAnswer, c.timedOut:
		return ivs.Unreachable
	case c.phase == ringing:
		return ivs.Released
	}
	line, _ := reply.Ask(s.exec).Line("AT+CEER", "+CEER:")
	s.log.Info("cellular module's report on the call", "call", c.id, "report", at.Mask(line))
	cause := reply.ReleaseCause(line)
	switch {
	case c.phase >= answered && cause != ivs.Released:
		return ivs.Dropped
	case c.phase < answered && (cause == ivs.Dropped || !c.listed && cause == ivs.Released):
		return ivs.Refused // a report of normal clearing was the last call's
	}
	return cause
}

// finish ends a call that the module no longer has.
func (s *session) finish(c *call, cause ivs.Cause) {
	s.end(c, cause)
	s.plan(choreOperator, 0)
	s.plan(choreStandby, standbyDelay)
	if c.dial.Kind == ivs.Reconfiguration {
		s.watchCard = after(reconfigurationSpan)
		s.plan(choreCardFiles, 0)
	}
}
