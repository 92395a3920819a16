package gpio

import "time"

// Pattern is what a lamp shows.
type Pattern int

// The patterns. A slow blink is at 1 Hz, and a fast one at 4 Hz.
const (
	Off Pattern = iota
	On
	SlowBlink
	FastBlink
)

var halfPeriods = map[Pattern]time.Duration{SlowBlink: 500 * time.Millisecond, FastBlink: 125 * time.Millisecond}

type lamp struct {
	claim
	pattern Pattern
	since   time.Time
}

func (l *lamp) show(m *moment, pattern Pattern) {
	if !l.line.fitted() {
		return
	}
	if pattern != l.pattern {
		l.pattern, l.since = pattern, m.now
	}
	if l.use(m, func(pin Pin, _ bool) error { return pin.SetValue(l.value(m)) }) {
		l.health.Report(nil)
	}
}

func (l *lamp) value(m *moment) int {
	if half, blinks := halfPeriods[l.pattern]; blinks {
		passed := m.now.Sub(l.since).Truncate(half)
		m.reached(l.since.Add(passed + half))
		return int(1 - passed/half%2)
	}
	if l.pattern == On {
		return 1
	}
	return 0
}
