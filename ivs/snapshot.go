package ivs

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/ecall/ecall/msd"
)

// checkpointEvery bounds how stale a saved T2 or T9 is when the length of a
// power cut cannot be known.
const checkpointEvery = time.Minute

// Save asks for a snapshot to be stored in place of the last. It always comes
// after the actions that it records, and nothing may wait for it.
type Save struct {
	Snapshot Snapshot
	// Erases is true if the last snapshot holds a record that the law no longer
	// allows, or a call that is no longer owed: it must go even if this one cannot be written.
	Erases bool
}

func (Save) action() {}

// Snapshot is what must outlive a restart, in a JSON form that later releases
// go on reading. It holds no position or VIN. The zero Snapshot is empty.
type Snapshot struct{ saved saved }

// MarshalJSON implements [json.Marshaler].
func (s Snapshot) MarshalJSON() ([]byte, error) { return json.Marshal(s.saved) }

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Snapshot) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &s.saved) }

// Times are saved as lengths, in nanoseconds, because the time of day may be
// wrong on either side of a restart.
type saved struct {
	Live     bool           `json:"live,omitzero"`
	Incident *savedIncident `json:"incident,omitzero"`
	Kept     *savedIncident `json:"kept,omitzero"`
	// Recent is absent if a call-back would be about Incident.
	Recent  *savedIncident `json:"recent,omitzero"`
	T9      time.Duration  `json:"t9,omitzero"`
	T10     time.Duration  `json:"t10,omitzero"`
	Records []savedRecord  `json:"records,omitzero"`

	UnwantedCall bool `json:"unwanted_call,omitzero"`
}

type savedRecord struct {
	Record
	Life    time.Duration `json:"life"`
	Ageless bool          `json:"ageless,omitzero"`
}

type savedIncident struct {
	Kind      Kind           `json:"kind"`
	Number    Number         `json:"number,omitzero"`
	Services  Services       `json:"services,omitzero"`
	Occupants *uint8         `json:"occupants,omitzero"`
	OID       string         `json:"oid,omitzero"`
	Data      []byte         `json:"data,omitzero"`
	Age       time.Duration  `json:"age"`
	Ageless   bool           `json:"ageless,omitzero"`
	Timestamp uint32         `json:"timestamp,omitzero"`
	MessageID uint8          `json:"message_id,omitzero"`
	Record    int            `json:"record,omitzero"` // counted from 1
	Inherited bool           `json:"inherited,omitzero"`
	Reached   bool           `json:"reached,omitzero"`
	Delivered bool           `json:"delivered,omitzero"`
	Dials     int            `json:"dials,omitzero"`
	Repeats   int            `json:"repeats,omitzero"`
	Drops     int            `json:"drops,omitzero"`
	Call      *suspendedCall `json:"call,omitzero"`
}

// suspendedCall is a call that was up when the snapshot was taken.
type suspendedCall struct {
	Bearer            Bearer        `json:"bearer"`
	CallBack          bool          `json:"call_back,omitzero"`
	InterruptedRedial bool          `json:"interrupted_redial,omitzero"`
	Connected         bool          `json:"connected,omitzero"`
	Requested         bool          `json:"requested,omitzero"`
	Delivered         bool          `json:"delivered,omitzero"`
	T2                time.Duration `json:"t2"`
	// Unwatched is how long the call has gone without us.
	Unwatched time.Duration `json:"unwatched,omitzero"`
}

func (m *Machine) saveIfChanged() {
	if !m.unsaved {
		return
	}
	owed := m.owesCall()
	m.do(Save{Snapshot: m.Snapshot(), Erases: m.erased || (m.owed && !owed)})
	m.unsaved, m.erased, m.owed = false, false, owed
	m.timers.stop(timerCheckpoint)
	if m.call != nil || m.timers.running(timerT9) {
		m.start(timerCheckpoint, checkpointEvery)
	}
}

// owesCall reports whether a restart now, with any call lost, would dial.
func (m *Machine) owesCall() bool {
	if m.kept != nil || m.incident == nil {
		return m.kept != nil
	}
	if m.call == nil {
		return m.incident.Kind.IsEmergency()
	}
	redial, _ := m.redialRule(m.call, Dropped)
	return redial
}

// Snapshot returns the state as of the last event, for a caller that has its
// own reason to write the store.
func (m *Machine) Snapshot() Snapshot {
	s := saved{
		Live:     m.config.Live,
		Incident: m.saveIncident(m.incident),
		Kept:     m.saveIncident(m.kept),
		T9:       m.timers.left(timerT9, m.now),
		T10:      m.timers.left(timerT10, m.now),

		// A successor could not tell the unwanted call from the one in hand.
		UnwantedCall: m.unwantedCall && (m.call == nil || m.call.id.Bearer != Circuit),
	}
	if m.recent != m.incident {
		s.Recent = m.saveIncident(m.recent)
	}
	for _, r := range m.records {
		s.Records = append(s.Records, savedRecord{r.copy(), r.eraseAt.Sub(m.now), r.ageless})
	}
	return Snapshot{s}
}

func (m *Machine) saveIncident(in *incident) *savedIncident {
	if in == nil || m.outlived(in) {
		return nil
	}
	s := &savedIncident{
		Kind: in.Kind, Number: in.Number, Services: in.Services, Occupants: in.Occupants,
		Age: m.now.Sub(in.began), Ageless: in.ageless, Timestamp: uint32(in.timestamp), MessageID: in.messageID,
		Record:    slices.Index(m.records, in.record) + 1,
		Inherited: in.inherited, Reached: in.reached, Delivered: in.delivered,
		Dials: in.attempts.made, Repeats: in.attempts.repeats, Drops: in.attempts.drops,
		Call: in.suspended,
	}
	if in.Additional != nil {
		s.OID, s.Data = string(in.Additional.OID), in.Additional.Data
	}
	if c := m.call; c != nil && in == m.incident {
		s.Call = &suspendedCall{
			Bearer: c.id.Bearer, CallBack: c.callBack, InterruptedRedial: c.interruptedRedial,
			Connected: c.connected, Requested: c.requested, Delivered: c.delivered,
			T2: m.timers.left(timerT2, m.now),
		}
	}
	return s
}

// loadIncident returns nil for an incident that is too old, or makes no sense.
func (m *Machine) loadIncident(s *savedIncident, e Resume, records []*record) *incident {
	if s == nil || s.Kind == 0 || s.Age < 0 || s.Age >= recordLife-e.Downtime || (s.Number != "" && !s.Number.Valid()) {
		return nil
	}
	in := &incident{
		Trigger: Trigger{Kind: s.Kind, Number: s.Number, Services: s.Services, Occupants: s.Occupants},
		began:   m.now.Add(-s.Age - e.Downtime), ageless: s.Ageless || !e.DowntimeKnown,
		timestamp: msd.Timestamp(s.Timestamp), messageID: s.MessageID,
		inherited: s.Inherited, reached: s.Reached, delivered: s.Delivered, resumed: true,
		byClock:  s.Ageless || !e.DowntimeKnown || e.Rebooted,
		attempts: attempts{made: s.Dials, repeats: max(s.Repeats, 0), drops: s.Drops},
	}
	if s.OID != "" {
		in.Additional = &msd.AdditionalData{OID: msd.OID(s.OID), Data: s.Data}
	}
	if s.Record >= 1 && s.Record <= len(records) {
		in.record = records[s.Record-1]
	}
	if s.Call != nil {
		call := *s.Call
		call.Unwatched += e.Downtime
		in.suspended = &call
	}
	return in
}
