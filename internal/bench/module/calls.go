package module

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// The states of +CLCC, and one for a call that is over.
const (
	stateActive   = 0
	stateDialling = 2
	stateAlerting = 3
	stateIncoming = 4
	stateWaiting  = 5
	stateEnded    = 6
)

const (
	ringInterval = 3 * time.Second
	ringsAtMost  = 20
	heldAtMost   = time.Second
)

func (m *Module) holds(c *Call) bool { return slices.Contains(m.calls, c) }

func (m *Module) add(c *Call, state int) {
	c.index = 1 + bit(m.has(DataCall))
	for slices.ContainsFunc(m.calls, func(other *Call) bool { return other.index == c.index }) {
		c.index++
	}
	m.calls = append(m.calls, c)
	m.advance(c, state)
}

func (m *Module) advance(c *Call, state int) {
	c.state = state
	if line := m.dialect().callLine(m, c); line != "" {
		m.announce(line)
	}
}

func (m *Module) connect(c *Call) {
	c.answeredAt = time.Now()
	m.advance(c, stateActive)
	m.startAudio(c)
	if c.holdsDial {
		c.holdsDial = false
		m.finish(ok)
	}
}

func (m *Module) offer(c *Call) {
	switch {
	case !m.radio.registered:
		m.config.Network.Ended(c, Ending{Cause: CauseNoResponse})
	case len(m.calls) > 1:
		m.config.Network.Ended(c, Ending{Cause: CauseBusy})
	default:
		m.add(c, stateIncoming+len(m.calls))
		m.ring(c, 0)
	}
}

func (m *Module) ring(c *Call, rings int) {
	switch {
	case !m.holds(c) || c.state == stateActive:
		return
	case rings == ringsAtMost:
		m.clear(c, Ending{Cause: CauseNoAnswer})
		return
	case c.state == stateWaiting:
	case m.ringTypes || m.has(CRing):
		m.announce("+CRING: VOICE")
	default:
		m.announce("RING")
	}
	if c.state == stateIncoming && (m.callerIdentity || m.has(CRing)) {
		m.announce("+CLIP: " + c.party() + ",,,,0")
	}
	m.later(ringInterval, func() { m.ring(c, rings+1) })
}

func (m *Module) pickUp() result {
	if len(m.calls) != 1 || m.calls[0].state != stateIncoming {
		return noCarrier
	}
	c := m.calls[0]
	m.connect(c)
	m.config.Network.Answered(c)
	return ok
}

func (m *Module) hangUp(request) result {
	for len(m.calls) > 0 {
		m.decline(m.calls[0])
	}
	return ok
}

// releaseOne is +CHLD: 0 declines a call that rings, and 1x ends call x.
func (m *Module) releaseOne(r request) result {
	for _, c := range m.calls {
		if r.number(0) == 10+c.index || r.number(0) == 0 && c.state >= stateIncoming {
			m.decline(c)
			return ok
		}
	}
	return m.refuse(notAllowed)
}

func (m *Module) decline(c *Call) {
	ending := Ending{ByHost: true, Cause: CauseNormal}
	if c.state >= stateIncoming {
		ending.Cause = CauseBusy
	}
	m.clear(c, ending)
}

func (m *Module) clear(c *Call, ending Ending) {
	m.calls = slices.DeleteFunc(m.calls, func(other *Call) bool { return other == c })
	if m.audio.call == c {
		m.stopAudio()
	}
	m.report = m.reportOf(ending.Cause)
	outcome := noCarrier
	if !c.Incoming && c.state != stateActive {
		outcome = cmp.Or(map[Cause]result{CauseBusy: "BUSY", CauseNoAnswer: "NO ANSWER"}[ending.Cause], noCarrier)
	}
	m.advance(c, stateEnded)
	if len(m.calls) == 1 && m.calls[0].state == stateWaiting {
		m.advance(m.calls[0], stateIncoming)
	}
	m.config.Network.Ended(c, ending)
	switch {
	case m.down:
	case c.holdsDial && ending.ByHost:
		m.finish(silence)
	case c.holdsDial:
		m.finish(outcome)
	case ending.ByHost:
	case m.has(NoCarrierInReply):
		m.held = string(outcome)
		m.later(heldAtMost, m.releaseHeld)
	default:
		m.announce(string(outcome))
	}
}

func (c *Call) party() string {
	switch {
	case c.Number == "":
		return `"",128`
	case c.Number[0] == '+':
		return fmt.Sprintf("%q,145", c.Number)
	}
	return fmt.Sprintf("%q,129", c.Number)
}

func (c *Call) listing(state int) string {
	return fmt.Sprintf("%d,%d,%d,0,0,%s", c.index, bit(c.Incoming), state, c.party())
}

func (m *Module) listCalls(request) result {
	if m.has(NoCallList) {
		return failed
	}
	if m.has(DataCall) {
		m.inform(`+CLCC: 1,1,0,1,0,"",128`)
	}
	for _, c := range m.calls {
		m.inform("+CLCC: " + c.listing(c.state))
	}
	return ok
}
