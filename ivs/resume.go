package ivs

import (
	"cmp"
	"slices"
	"time"
)

// takeOverWait is how long a resumed incident waits to hear of its call before
// another bearer may be tried.
const takeOverWait = 10 * time.Second

// Resume restores the last [Save] after a restart. It must come before any
// trigger or news from a bearer.
type Resume struct {
	Snapshot Snapshot
	// Downtime is the time since the snapshot was taken. Unless DowntimeKnown it
	// is only a lower bound: calls go on as if it were exact, but the records of
	// finished ones are erased, since they may be more than 13 hours old.
	Downtime      time.Duration
	DowntimeKnown bool
}

func (Resume) event() {}

func (m *Machine) onResume(e Resume) {
	s := e.Snapshot.saved
	if m.incident != nil {
		return
	}
	if e.Downtime < 0 {
		e.Downtime, e.DowntimeKnown = 0, false
	}
	records := make([]*record, len(s.Records))
	for i, r := range s.Records {
		records[i] = &record{r.Record, m.now.Add(min(r.Life, recordLife) - e.Downtime)}
		if r.Outcome == OutcomeOpen {
			records[i].Outcome = OutcomeFailed // unless it goes on below
		}
	}
	// A bench trigger must never come back to life as an emergency call.
	if s.Live == m.config.Live {
		m.resumeIncidents(e, records)
	}
	m.records = slices.DeleteFunc(records, func(r *record) bool {
		inUse := (m.incident != nil && m.incident.record == r) || (m.recent != nil && m.recent.record == r)
		return !r.eraseAt.After(m.now) || !(e.DowntimeKnown || inUse)
	})
	m.erased = len(m.records) < len(s.Records)
	m.scheduleErase()
	if left := s.T10 - e.Downtime; left > 0 {
		m.start(timerT10, min(left, m.config.Timers.T10))
	}
	m.unsaved = len(s.Records) > 0 || s.Incident != nil || s.Recent != nil || s.T10 > 0
}

func (m *Machine) resumeIncidents(e Resume, records []*record) {
	s := e.Snapshot.saved
	in := m.loadIncident(s.Incident, e, records)
	if in != nil && in.suspended == nil && (!in.Kind.IsEmergency() || in.inherited) {
		in = nil // nobody is waiting for it any more
	}
	m.incident = in
	if last := cmp.Or(s.Recent, s.Incident); last != nil {
		m.timersGuessed = !e.DowntimeKnown && !last.Ageless
	}
	if kept := m.loadIncident(s.Kept, e, nil); kept != nil && kept.Kind.IsEmergency() {
		kept.suspended, kept.resumed = nil, false
		m.kept = kept
	}
	recent := in
	if s.Recent != nil {
		recent = m.loadIncident(s.Recent, e, records)
	}
	if left := min(s.T9, m.config.Timers.T9) - e.Downtime; left > 0 && recent != nil && recent.Kind.IsEmergency() {
		m.recent = recent
		m.start(timerT9, left)
		if in == nil {
			recent.suspended = nil
			m.report(Progress{Step: StepCallBackPeriod, Kind: recent.Kind, Wait: left, Reason: "resumed after a restart"})
		}
	}
	if in == nil {
		return
	}
	if in.record != nil {
		in.record.Outcome = OutcomeOpen
	}
	if in.suspended != nil {
		m.start(timerTakeOver, takeOverWait)
	}
	m.report(Progress{Step: StepResumed, Reason: "the incident was open at the last shutdown"})
}

func (s *suspendedCall) call(id CallID) *call {
	return &call{id: id, callBack: s.CallBack, interruptedRedial: s.InterruptedRedial, requested: s.Requested, delivered: s.Delivered}
}

// onFound takes over a call that is up. It is never hung up to make room,
// unless the module says that it is no emergency call.
func (m *Machine) onFound(e Found) {
	if m.call != nil {
		return
	}
	in, c, length := m.incident, &call{id: e.Call}, m.config.Timers.T2
	switch {
	case in != nil && in.suspended != nil:
		c = in.suspended.call(e.Call)
		length = max(in.suspended.T2-in.suspended.Unwatched, takeOverWait)
		in.suspended = nil
	case in != nil && (in.resumed || in.attempts.made > 0):
		// Dialled, but the dial was not saved or its end was reported in error.
	case in != nil && in.Kind.IsEmergency() && e.Kind != 0 && !e.Kind.IsEmergency() && m.config.Live:
		m.do(HangUp{Call: e.Call})
		return
	case in == nil && m.recent != nil && e.Kind == 0:
		m.incident, c.callBack = m.recent, true
	default:
		m.inherit(e.Kind)
	}
	m.timers.stop(timerT1)
	m.openCall(c)
	m.start(timerT2, length)
	m.report(Progress{Step: StepResumed, Reason: "took over a call that was still up"})
}

// inherit opens an incident for a call of which nothing was saved.
func (m *Machine) inherit(kind Kind) {
	switch waiting := m.incident; {
	case waiting == nil:
	case waiting.Kind.IsEmergency():
		m.records = slices.DeleteFunc(m.records, func(r *record) bool { return r == waiting.record })
		waiting.record, m.kept = nil, waiting
	default:
		m.fail("another call is in progress")
	}
	in := m.newIncident(Trigger{Kind: cmp.Or(kind, Manual)})
	in.inherited = true
	m.begin(in)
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
	case in.attempts.drops > m.config.Redial.Repeats:
		m.fail(reason + ", and the unit has restarted too often to try again")
	default:
		m.report(Progress{Step: StepRedialling, Reason: reason})
	}
}
