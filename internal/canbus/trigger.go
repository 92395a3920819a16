package canbus

import "time"

// stuckAfter is when a signal that gave a crash becomes a fault too.
const stuckAfter = time.Minute

// trigger finds the changes of the crash signal from clear to set. Airbag units
// latch it, so one that is set when first heard may be of any age.
type trigger struct {
	rearm   time.Duration
	isEvent bool

	armed     bool
	set       bool
	lastSet   time.Time
	crashedAt time.Time
}

// listen starts or resumes the watch. Time spent deaf does not count as clear.
func (t *trigger) listen(now time.Time) {
	if t.isEvent && !t.armed {
		t.lastSet = now
	}
}

// pause ends the watch, keeping the credit for the clear time so far.
func (t *trigger) pause(now time.Time) {
	t.armed = t.armed || t.isEvent && now.Sub(t.lastSet) >= t.rearm
}

// take reports whether this value is a new crash.
func (t *trigger) take(set bool, now time.Time) bool {
	if t.set && !set && !t.isEvent {
		t.lastSet = now // however long the bus slept in between
	}
	if (!set || t.isEvent) && now.Sub(t.lastSet) >= t.rearm {
		t.armed = true
	}
	if t.set = set; !set {
		return false
	}
	crashed := t.armed
	t.armed, t.lastSet = false, now
	if crashed {
		t.crashedAt = now
	}
	return crashed
}

func (t *trigger) stuck(now time.Time) bool {
	repeating := !t.isEvent || now.Sub(t.lastSet) < t.rearm
	return t.set && repeating && now.Sub(t.crashedAt) >= stuckAfter
}
