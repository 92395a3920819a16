package ivs

import "time"

// learnDowntime corrects what a restart of unknown length had to assume, once
// the time of day is known again: a unit with no clock of its own learns it
// from GNSS only after it has resumed.
func (m *Machine) learnDowntime(in *incident) {
	if in == nil || !in.ageless || in.timestamp == 0 || m.observed.UTC.IsZero() {
		return
	}
	missed := min(m.utcAt(in.began).Sub(in.timestamp.Time()), recordLife)
	if missed < 0 {
		return // one of the two times is wrong
	}
	in.began, in.ageless, m.unsaved = in.began.Add(-missed), false, true
	if in.suspended != nil {
		in.suspended.Unwatched += missed
	}
	if in.record != nil {
		m.eraseBy(in.record, in.began.Add(recordLife))
	}
	for _, timer := range []Timer{timerT9, timerT10} {
		if m.timersGuessed && m.timers.running(timer) {
			m.timers[timer] = m.timers[timer].Add(-missed)
		}
	}
	m.timersGuessed = false
}

func (m *Machine) eraseBy(r *record, latest time.Time) {
	if latest.Before(r.eraseAt) {
		r.eraseAt = latest
		m.scheduleErase()
	}
}
