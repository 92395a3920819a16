package gpio

import "time"

// debouncer accepts a level once it has lasted for delay.
type debouncer struct {
	delay time.Duration

	raw      bool
	rawSince time.Time
	// known is false until a first level has been accepted.
	known  bool
	active bool
	since  time.Time
}

func (d *debouncer) start(active bool, at time.Time) {
	*d = debouncer{delay: d.delay, raw: active, rawSince: at}
}

func (d *debouncer) edge(active bool, at time.Time) { d.raw, d.rawSince = active, at }

// settle reports whether it has just accepted a level.
func (d *debouncer) settle(m *moment) bool {
	if d.known && d.raw == d.active || !m.reached(d.rawSince.Add(d.delay)) {
		return false
	}
	d.known, d.active, d.since = true, d.raw, d.rawSince
	return true
}
