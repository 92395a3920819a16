package ivs

import "time"

// call is one attempt, from the dial or the answer to its end.
type call struct {
	id       CallID
	callBack bool
	// interruptedRedial marks a call-back that came between two attempts.
	interruptedRedial bool
	connected         bool
	via               Transport
	state             State

	offered   bool // an MSD went with the dial or the answer
	requested bool // the PSAP asked for an MSD
	delivered bool // one reached the PSAP
	timedOut  bool // a transfer was given up, and speech connected
	last      sentMSD
	mute      muting
}

func (m *Machine) openCall(c *call) {
	c.state = Connecting
	m.call = c
	m.timers.stop(timerRedial, timerPatience, timerTakeOver)
	m.start(timerT2, m.config.Timers.T2)
}

func (m *Machine) onConnected(e Connected) {
	if m.stray != nil && m.stray.id == e.Call {
		m.stray.connected = &e
	}
	c := m.call
	if !m.isCurrent(e.Call) || c.connected {
		return
	}
	c.connected, c.via = true, e.Via
	m.do(OpenAudio{Call: c.id})
	m.report(Progress{Step: StepConnected, Via: e.Via})
	if !c.callBack {
		m.incident.reached = true
	}
	// Outgoing eCalls push; in a call-back the PSAP pulls when it likes.
	if c.callBack || c.delivered || c.via == Signalling || m.nextMSD() == nil {
		m.talk()
		return
	}
	m.push()
}

func (m *Machine) onEnded(e Ended) {
	if e.Call == m.ringing {
		m.ringing = CallID{}
	}
	if m.stray != nil && m.stray.id == e.Call {
		m.stray = nil
	}
	if !m.isCurrent(e.Call) {
		return
	}
	c := m.closeCall()
	m.report(Progress{Step: StepEnded, Reason: e.Cause.String()})
	m.afterCall(c, e.Cause)
}

// hangUp is for the two cases in which the IVS ends an emergency call: a
// clear-down and T2 (EN 16062).
func (m *Machine) hangUp(reason string) {
	m.do(HangUp{Call: m.call.id})
	c := m.closeCall()
	m.report(Progress{Step: StepEnded, Reason: reason})
	if !c.connected && !c.delivered && !c.callBack {
		m.fail("the call was never answered")
		return
	}
	m.settle(reason)
}

func (m *Machine) expiredT2() { m.hangUp("T2 expired") }

// closeCall forgets the call in hand and starts the timers that follow one.
func (m *Machine) closeCall() *call {
	c := m.call
	m.call = nil
	m.timers.stop(timerT2, timerT3, timerT5, timerT6, timerT7, timerMute, timerReload)
	m.retireUnreported(c)
	if c.connected {
		m.do(CloseAudio{Call: c.id})
	}
	if c.last.id != 0 && !c.last.received && !c.last.failed {
		m.report(Progress{Step: StepMSDFailed, MessageID: c.last.id, Via: c.last.via, Reason: "the call ended"})
	}
	m.startAfterCallTimers(0)
	m.timersGuessed = false
	return c
}

// startAfterCallTimers starts T9 and T10 for a call that ended some time ago.
func (m *Machine) startAfterCallTimers(ago time.Duration) {
	if left := m.config.Timers.T9 - ago; left > 0 && m.incident.Kind.IsEmergency() {
		m.recent = m.incident
		m.start(timerT9, left)
	}
	if left := m.config.Timers.T10 - ago; left > 0 && (m.eCallOnly() || m.subscription == nil) {
		m.start(timerT10, left)
	}
}
