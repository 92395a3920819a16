package ivs

import "time"

// learnDowntime corrects what a restart had to assume, once the time of day is
// known: a unit with no clock of its own learns it from GNSS only after it has
// resumed, and may have believed a restored clock until then.
func (m *Machine) learnDowntime() {
	if m.observed.UTC.IsZero() {
		return
	}
	for _, r := range m.records {
		if age := m.observed.UTC.Sub(r.Began); r.loaded && !r.Began.IsZero() && age >= 0 {
			r.ageless = false
			if latest := m.now.Add(recordLife - min(age, recordLife)); latest.Before(r.eraseAt) {
				r.eraseAt = latest
			}
		}
	}
	missed := max(m.redate(m.recent), m.redate(m.incident), m.redate(m.kept))
	for _, timer := range []Timer{timerT9, timerT10} {
		if m.timersGuessed && m.timers.running(timer) {
			m.timers[timer] = m.timers[timer].Add(-missed)
		}
	}
}

// redate returns how much older an incident has turned out to be.
func (m *Machine) redate(in *incident) time.Duration {
	const rounding = 2 * time.Second
	if in == nil || !in.byClock || in.timestamp == 0 || m.outlived(in) {
		return 0
	}
	missed := min(m.utcAt(in.began).Sub(in.timestamp.Time()), recordLife)
	if missed < 0 {
		return 0 // one of the two times is wrong
	}
	in.ageless = false
	if missed < rounding {
		return 0
	}
	in.began, m.unsaved = in.began.Add(-missed), true
	if in.suspended != nil {
		in.suspended.Unwatched += missed
	}
	return missed
}
