package gpio

import "time"

// ignition counts as on unless it is known to be off, so that a failed line costs no call.
type ignition struct {
	debouncer
	emit func(Event)

	off        bool
	switchedOn time.Time
	reported   bool
}

// start takes the first level at once, so that it is reported before any crash.
func (i *ignition) start(active bool, at time.Time) {
	i.debouncer.start(active, at.Add(-i.delay))
}

func (i *ignition) lost(m *moment) { i.report(true, m.now) }

func (i *ignition) advance(m *moment) error {
	if i.settle(m) {
		i.report(i.active, m.now)
	}
	return nil
}

func (i *ignition) report(on bool, now time.Time) {
	if i.reported && i.off != on {
		return
	}
	i.reported = true
	i.set(on, now)
	if on {
		i.emit(IgnitionOn)
	} else {
		i.emit(IgnitionOff)
	}
}

func (i *ignition) set(on bool, now time.Time) {
	if on && i.off {
		i.switchedOn = now
	}
	i.off = !on
}
