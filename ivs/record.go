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
	// reviewEvery is how often a loaded record is held against the time of day.
	reviewEvery = time.Minute
	tooOld      = "the incident is too old to call about"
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
	OutcomeSuperseded Outcome = "superseded" // by a later trigger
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
	loaded  bool // from a snapshot
	ageless bool // it has been through a downtime of unknown length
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
	in.record = &record{Record: Record{Kind: in.Kind, Outcome: OutcomeOpen}, eraseAt: in.began.Add(recordLife), ageless: in.ageless}
	if !in.ageless {
		in.record.Began = m.utcAt(in.began)
	}
	m.records = append(m.records, in.record)
	if len(m.records) > mostRecords { // a flood of tests must not push out an emergency
		oldest := max(0, slices.IndexFunc(m.records[:mostRecords], func(r *record) bool { return r.Kind == Test }))
		m.records = slices.Delete(m.records, oldest, oldest+1)
	}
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

// eraseRecords drops those that are 13 hours old, or may be and serve no call.
func (m *Machine) eraseRecords() {
	before := len(m.records)
	m.records = slices.DeleteFunc(m.records, func(r *record) bool {
		inUse := (m.incident != nil && m.incident.record == r) || (m.recent != nil && m.recent.record == r)
		return !r.eraseAt.After(m.now) || (r.ageless && !inUse)
	})
	if len(m.records) < before {
		m.unsaved, m.erased = true, true
	}
	next := m.timers[timerErase]
	for _, r := range m.records {
		due := r.eraseAt
		if review := m.now.Add(reviewEvery); r.loaded && review.Before(due) {
			due = review
		}
		if next.IsZero() || due.Before(next) {
			next = due
		}
	}
	m.timers[timerErase] = next
}

// outlived reports whether an incident may no longer be written down.
func (m *Machine) outlived(in *incident) bool { return m.now.Sub(in.began) >= recordLife }
