package ivs

import (
	"slices"
	"time"
)

const (
	// recordLife leaves a margin for a slow disk inside the 13 hours of
	// Regulation (EU) 2017/79 annex VIII.
	recordLife  = 13*time.Hour - 10*time.Minute
	mostRecords = 32
	// mostConfirmations bounds what a PSAP that asks without end can store.
	mostConfirmations = 16
)

// Outcome is how an incident ended.
type Outcome string

// The outcomes.
const (
	OutcomeOpen       Outcome = "in-progress"
	OutcomeCompleted  Outcome = "completed"
	OutcomeCancelled  Outcome = "cancelled"
	OutcomeSuperseded Outcome = "superseded" // by a graver trigger
	OutcomeFailed     Outcome = "failed"
)

// Record is what is kept of an emergency or test call. It holds no position,
// number or MSD. A time is zero if the time of day was not known.
type Record struct {
	Kind          Kind           `json:"kind"`
	Began         time.Time      `json:"began,omitzero"`
	Ended         time.Time      `json:"ended,omitzero"`
	Outcome       Outcome        `json:"outcome"`
	Dials         int            `json:"dials"`
	CallBacks     int            `json:"call_backs"`
	MSDsDelivered int            `json:"msds_delivered"`
	Confirmations []Confirmation `json:"confirmations"`
}

// Confirmation is an application-layer ACK from the PSAP.
type Confirmation struct {
	MessageID uint8     `json:"message_id"`
	At        time.Time `json:"at,omitzero"`
	ClearDown bool      `json:"clear_down"`
}

type record struct {
	Record
	eraseAt time.Time
}

func (r *record) copy() Record {
	copied := r.Record
	copied.Confirmations = append([]Confirmation{}, r.Confirmations...)
	return copied
}

// Records returns the calls of the last 13 hours, oldest first.
func (m *Machine) Records() []Record {
	records := make([]Record, len(m.records))
	for i, r := range m.records {
		records[i] = r.copy()
	}
	return records
}

func (m *Machine) openRecord(in *incident) {
	if !in.Kind.IsEmergency() && in.Kind != Test {
		return
	}
	in.record = &record{Record{Kind: in.Kind, Outcome: OutcomeOpen}, in.began.Add(recordLife)}
	if !in.ageless {
		in.record.Began = m.utcAt(in.began)
	}
	m.records = append(m.records, in.record)
	if len(m.records) > mostRecords { // a flood of tests must not push out an emergency
		oldest := max(0, slices.IndexFunc(m.records[:mostRecords], func(r *record) bool { return r.Kind == Test }))
		m.records = slices.Delete(m.records, oldest, oldest+1)
	}
	m.scheduleErase()
}

func (m *Machine) closeRecord(in *incident, outcome Outcome) {
	if in.record != nil {
		in.record.Outcome, in.record.Ended = outcome, m.utcAt(m.now)
	}
}

func (m *Machine) recordConfirmation(id uint8, value Ack) {
	r := m.incident.record
	if r == nil {
		return
	}
	// The first confirmations and the latest one are those that matter.
	earlier := r.Confirmations[:min(len(r.Confirmations), mostConfirmations-1)]
	r.Confirmations = append(slices.Clip(earlier), Confirmation{MessageID: id, At: m.utcAt(m.now), ClearDown: value.clearsDown()})
}

func (m *Machine) scheduleErase() {
	m.timers.stop(timerErase)
	for _, r := range m.records {
		if !m.timers.running(timerErase) || r.eraseAt.Before(m.timers[timerErase]) {
			m.timers[timerErase] = r.eraseAt
		}
	}
}

func (m *Machine) expiredErase() {
	m.records = slices.DeleteFunc(m.records, func(r *record) bool { return !r.eraseAt.After(m.now) })
	m.scheduleErase()
	m.unsaved, m.erased = true, true
	if in := m.incident; in != nil && m.call == nil && m.outlived(in) {
		m.fail("the incident is too old to call about")
	}
}

// outlived reports whether an incident may no longer be written down.
func (m *Machine) outlived(in *incident) bool { return m.now.Sub(in.began) >= recordLife }
