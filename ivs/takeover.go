package ivs

import (
	"slices"
	"time"
)

// takeOverWait is how long a resumed incident waits to hear of its call before
// another bearer may be tried.
const takeOverWait = 10 * time.Second

// strayCall is a call that has been found, and is not yet in hand.
type strayCall struct {
	id        CallID
	connected *Connected
}

func (s *suspendedCall) call(id CallID) *call {
	return &call{id: id, callBack: s.CallBack, interruptedRedial: s.InterruptedRedial, requested: s.Requested, delivered: s.Delivered}
}

// onFound hangs up only a call that is known to be no emergency call.
func (m *Machine) onFound(id CallID) {
	if m.unwantedCall {
		m.do(HangUp{Call: id})
		return
	}
	m.stray = &strayCall{id: id}
}

// takeOverStray takes a found call in hand as soon as the hand is free. Left
// alone it would stay silent, and keep the module from placing another.
func (m *Machine) takeOverStray() {
	stray := m.stray
	if stray == nil || m.call != nil {
		return
	}
	m.stray = nil
	in, c, length := m.incident, &call{id: stray.id}, m.config.Timers.T2
	switch {
	case in != nil && in.suspended != nil:
		c = in.suspended.call(stray.id)
		length = max(in.suspended.T2-in.suspended.Unwatched, takeOverWait)
		in.suspended = nil
	case in != nil && (in.resumed || (in.attempts.made > 0 && in.Kind.IsEmergency())):
		// Dialled, but the dial was not saved or its end was reported in error.
	case in == nil && m.recent != nil:
		m.incident, c.callBack = m.recent, true
	default:
		m.inherit()
	}
	m.timers.stop(timerT1)
	m.openCall(c)
	m.start(timerT2, length)
	m.report(Progress{Step: StepResumed, Reason: "took over a call that was still up"})
	if stray.connected != nil {
		m.onConnected(*stray.connected)
	}
}

// inherit opens an incident for a call of which nothing was saved. It may be
// an eCall, and nothing shows that it was a crash.
func (m *Machine) inherit() {
	switch waiting := m.incident; {
	case waiting == nil:
	case waiting.Kind.IsEmergency():
		m.records = slices.DeleteFunc(m.records, func(r *record) bool { return r == waiting.record })
		waiting.record, m.kept = nil, waiting
	default:
		m.fail("another call is in progress")
	}
	in := m.newIncident(Trigger{Kind: Manual})
	in.inherited = true
	m.begin(in)
}

// searchedFor follows a bearer's Ready, by which it has reported all that it found.
func (m *Machine) searchedFor(bearer Bearer) {
	if bearer == Circuit && m.unwantedCall {
		m.unwantedCall, m.unsaved = false, true
	}
	if in := m.incident; in != nil && in.suspended != nil && in.suspended.Bearer == bearer {
		m.giveUpSuspended()
	}
}

func (m *Machine) expiredTakeOver() { m.giveUpSuspended() }

// giveUpSuspended treats the call from before a restart as dropped.
func (m *Machine) giveUpSuspended() {
	in := m.incident
	was := in.suspended
	in.suspended = nil
	m.timers.stop(timerTakeOver)
	// It was still up at its last checkpoint, and a power cut ended it then.
	m.startAfterCallTimers(max(was.Unwatched-checkpointEvery, 0))
	m.report(Progress{Step: StepEnded, Reason: "lost in a restart"})

	c := was.call(CallID{Bearer: was.Bearer})
	c.connected = was.Connected
	redial, reason := m.redialRule(c, Dropped)
	switch in.attempts.drops++; {
	case !redial:
		m.settle(reason)
	case m.outlived(in):
		m.fail(tooOld)
	case in.attempts.drops > m.config.Redial.Repeats:
		m.fail(reason + ", and the unit has restarted too often to try again")
	default:
		m.report(Progress{Step: StepRedialling, Reason: reason})
	}
}
