package ivs

import (
	"cmp"
	"time"
)

// What becomes of an emergency trigger while an earlier one is being served.
const (
	// sameEvent is the span in which two triggers tell of one incident, as the
	// airbag line and the CAN bus both do.
	sameEvent = 10 * time.Second
	// stillCurrent is the age up to which an unserved incident says what has happened.
	stillCurrent = 30 * time.Minute
	// endUnnoticed is how long a call may be over before its bearer says so.
	endUnnoticed = 2 * time.Second
)

// rank orders the kinds for the one place in the queue.
func (k Kind) rank() int {
	switch k {
	case Automatic:
		return 3
	case Manual:
		return 2
	case Emergency:
		return 1
	default:
		return 0
	}
}

// covers reports whether the incident's eCall says all that a later one would.
func (in *incident) covers(later *incident, span time.Duration) bool {
	return in.Kind.CarriesMSD() && !in.inherited && !in.ageless &&
		later.Kind.rank() <= in.Kind.rank() && later.began.Sub(in.began) <= span
}

func (in *incident) takeDataFrom(later *incident) {
	in.Occupants, in.Additional = cmp.Or(later.Occupants, in.Occupants), cmp.Or(later.Additional, in.Additional)
}

// keep holds a trigger until the running emergency call is over, which it
// must not disturb.
func (m *Machine) keep(later *incident) {
	if m.incident.covers(later, sameEvent) {
		m.incident.takeDataFrom(later)
		m.report(Progress{Step: StepJoined, Kind: later.Kind, Reason: "the eCall in progress is about the same incident"})
		return
	}
	if m.kept == nil || later.Kind.rank() >= m.kept.Kind.rank() {
		m.kept = later
	}
	m.report(Progress{Step: StepKept, Kind: later.Kind, Reason: "an emergency call is already in progress"})
}

// renews answers a trigger between two attempts by starting their series
// again, now. If it is false, the running incident has made way for the later.
func (m *Machine) renews(later *incident) bool {
	running := m.incident
	if running.covers(later, stillCurrent) {
		running.takeDataFrom(later)
		if !running.byClock {
			running.attempts = attempts{made: running.attempts.made}
			m.timers.stop(timerT1, timerRedial)
			m.report(Progress{Step: StepTriggered, Kind: later.Kind, Reason: "joins the eCall that is being placed"})
			return true
		}
		later.Trigger = running.Trigger // which may yet prove too old, and must not take this one with it
	}
	m.finish(OutcomeSuperseded)
	return false
}

// serveKept dials for a kept trigger once no call is in its way.
func (m *Machine) serveKept() {
	kept, running := m.kept, m.incident
	if kept == nil || m.call != nil || (running != nil && running.suspended != nil) {
		return
	}
	if m.kept = nil; running == nil || !m.renews(kept) {
		m.begin(kept)
		m.report(Progress{Step: StepTriggered, Reason: "kept from during the last call"})
	}
}

// dropKept forgets a trigger from during an eCall that the PSAP has ended in
// good order: its operator has dealt with whatever happened. Other calls prove
// no such thing, so after them the trigger is dialled.
func (m *Machine) dropKept(c *call) {
	in := m.incident
	if m.kept != nil && m.now.Sub(m.kept.began) > endUnnoticed && c.connected && !c.callBack && !in.inherited && in.Kind.CarriesMSD() {
		m.kept = nil
	}
}
