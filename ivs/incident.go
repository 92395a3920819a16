package ivs

import (
	"time"

	"github.com/ecall/ecall/msd"
)

// incident is one trigger and all the calls made or answered for it.
type incident struct {
	Trigger
	began     time.Time
	timestamp msd.Timestamp
	ageless   bool  // began before a restart of unknown length
	byClock   bool  // its age is to be corrected by the time of day
	messageID uint8 // of the last MSD sent
	record    *record

	inherited bool // never dialled: known only from a call found up, or from an outdated snapshot
	resumed   bool // loaded from a snapshot
	reached   bool // one of its calls was answered
	delivered bool // one of its MSDs reached the PSAP
	waitTold  bool
	degraded  bool
	attempts  attempts
	suspended *suspendedCall // the call that was up before a restart
}

// attempts is where an incident stands in its series of dials.
type attempts struct {
	made     int
	repeats  int
	drops    int
	until    time.Time        // end of the window after a drop, or zero
	failedOn [Packet + 1]bool // in this round of the bearers
}

func (m *Machine) newIncident(trigger Trigger) *incident {
	in := &incident{Trigger: trigger, began: m.now}
	m.stamp(in)
	return in
}

// stamp dates an incident as soon as the time of day is known, and then never again.
func (m *Machine) stamp(in *incident) {
	if in == nil || in.timestamp != 0 || in.ageless {
		return
	}
	utc := m.utcAt(in.began)
	in.timestamp = msd.TimestampOf(utc)
	if in.record != nil {
		in.record.Began = utc
	}
}

func (m *Machine) observe(observed Observed) {
	m.observed, m.observedAt = observed, m.now
	for _, in := range []*incident{m.recent, m.incident, m.kept} {
		m.stamp(in)
	}
	m.learnDowntime()
}

// utcAt returns the time of day at an instant of the machine's clock, or zero.
func (m *Machine) utcAt(instant time.Time) time.Time {
	if m.observed.UTC.IsZero() {
		return time.Time{}
	}
	return m.observed.UTC.Add(instant.Sub(m.observedAt)).UTC()
}

func (m *Machine) begin(in *incident) {
	m.incident = in
	m.openRecord(in)
	if !in.Kind.IsEmergency() {
		m.start(timerPatience, bearerPatience)
	}
}

// finish closes the incident being served, which has no call by now.
func (m *Machine) finish(outcome Outcome) {
	m.closeRecord(m.incident, outcome)
	if m.incident == m.recent && m.timers.running(timerT9) && outcome != OutcomeSuperseded {
		m.report(Progress{Step: StepCallBackPeriod, Wait: m.timers.left(timerT9, m.now)})
	}
	m.timers.stop(timerT1, timerRedial, timerPatience, timerTakeOver)
	m.incident = nil
	m.unsaved = true
}

func (m *Machine) fail(reason string) {
	m.report(Progress{Step: StepFailed, Reason: reason})
	m.finish(OutcomeFailed)
}
