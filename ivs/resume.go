package ivs

import (
	"cmp"
	"time"
)

// frozenTrust is how old a snapshot that cannot be updated may be, and still
// be believed when it says that a call is owed.
const frozenTrust = 5 * time.Minute

// Resume restores the last [Save] after a restart. It must come before any
// trigger or news from a bearer.
type Resume struct {
	Snapshot Snapshot
	// Downtime is the time since the snapshot was taken. Unless DowntimeKnown it
	// is only a lower bound: calls go on as if it were exact, but the records of
	// finished ones are erased, since they may be more than 13 hours old.
	Downtime      time.Duration
	DowntimeKnown bool
	// Rebooted says that Downtime rests on the wall clock, which may have been
	// restored from a file. A later [Observed] time of day then corrects it.
	Rebooted bool
	// Frozen says that the store cannot be written, so the incident in the
	// snapshot may have ended long ago.
	Frozen bool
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
		records[i] = &record{
			Record: r.Record, eraseAt: m.now.Add(min(r.Life, recordLife) - e.Downtime),
			loaded: true, ageless: r.Ageless || !e.DowntimeKnown,
		}
		if r.Outcome == OutcomeOpen {
			records[i].Outcome = OutcomeFailed // unless it goes on below
		}
	}
	// A bench trigger must never come back to life as an emergency call.
	if s.Live == m.config.Live {
		m.resumeIncidents(e, records)
	}
	m.records, m.unwantedCall = records, s.UnwantedCall
	m.eraseRecords()
	if left := s.T10 - e.Downtime; left > 0 {
		m.start(timerT10, min(left, m.config.Timers.T10))
	}
	m.unsaved = len(s.Records) > 0 || s.Incident != nil || s.Recent != nil || s.T10 > 0
}

func (m *Machine) resumeIncidents(e Resume, records []*record) {
	s := e.Snapshot.saved
	in := m.loadIncident(s.Incident, e, records)
	outdated := e.Frozen && (!e.DowntimeKnown || e.Downtime > frozenTrust)
	if in != nil && outdated {
		in.inherited = true
	}
	if in != nil && in.suspended == nil && (!in.Kind.IsEmergency() || in.inherited) {
		in = nil // nobody is waiting for it any more
	}
	m.incident = in
	if last := cmp.Or(s.Recent, s.Incident); last != nil {
		m.timersGuessed = (e.Rebooted || !e.DowntimeKnown) && !last.Ageless
	}
	if kept := m.loadIncident(s.Kept, e, nil); kept != nil && kept.Kind.IsEmergency() && !outdated {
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
