package gpio

import "time"

// moment is the time at which the rules are being applied. It notes the
// earliest later time that any of them asks about, which is when to look again.
type moment struct {
	now  time.Time
	next time.Time
}

// reached reports whether t has come.
func (m *moment) reached(t time.Time) bool {
	if !t.After(m.now) {
		return true
	}
	if m.next.IsZero() || t.Before(m.next) {
		m.next = t
	}
	return false
}
