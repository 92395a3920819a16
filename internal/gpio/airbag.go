package gpio

import (
	"errors"
	"time"
)

const (
	// airbagUnitStartUp is how long after ignition the line may still misbehave.
	airbagUnitStartUp = 3 * time.Second
	// deployedTooLong is when a line that gave a crash becomes a fault too.
	deployedTooLong = time.Minute
)

var (
	errAirbagStuck  = errors.New("the airbag line is stuck at deployed, so a crash cannot be detected")
	errAirbagBroken = errors.New("the airbag line carries no valid signal")
)

// airbag decides which deployments are crashes. A crash is a change from rest
// to deployed, whether or not the daemon was running at that instant; so there is
// at most one for each time that the line has been seen at rest.
type airbag struct {
	detector
	config   AirbagConfig
	ignition *ignition
	emit     func(Event)

	state AirbagState
	// inherited means that state is armed on the word of the last run alone.
	inherited bool
	// armedUntil, if set, is when a line that is not being seen is no longer armed.
	armedUntil time.Time
	last       signal
	lastSince  time.Time
	crashedAt  time.Time
}

func (a *airbag) inherit(previous Previous, now time.Time) {
	switch {
	case previous.Airbag == spent:
		a.state = spent
	case previous.Airbag == armed && !previous.IgnitionOff && (previous.AgeKnown || !a.config.NeedKnownAge):
		a.state, a.inherited = armed, true
		a.armedUntil = now.Add(a.config.RestartWindow - previous.Age)
	}
}

func (a *airbag) lost(m *moment) {
	a.last = undecided
	if a.armedUntil.IsZero() {
		a.armedUntil = m.now.Add(a.config.RestartWindow)
	}
	a.expire(m)
}

func (a *airbag) expire(m *moment) {
	if a.state == armed && !a.armedUntil.IsZero() && m.reached(a.armedUntil) {
		a.state, a.inherited = "", false
	}
}

func (a *airbag) advance(m *moment) error {
	a.expire(m)
	if now := a.signal(m); now != a.last {
		a.last, a.lastSince = now, m.now
	}
	switch a.last {
	case resting:
		if a.state != spent || m.reached(a.lastSince.Add(a.config.Rearm)) {
			a.state, a.inherited, a.armedUntil = armed, false, time.Time{}
		}
	case deployed:
		if a.state == armed {
			a.crash(m.now)
		}
		a.state, a.inherited = spent, false
		if m.reached(a.crashedAt.Add(deployedTooLong)) && a.unitIsPowered(m) {
			return errAirbagStuck
		}
	case broken:
		if a.unitIsPowered(m) {
			return errAirbagBroken
		}
	case undecided:
	}
	return nil
}

func (a *airbag) crash(now time.Time) {
	a.crashedAt = now
	// The ignition was on when last seen before the crash, which may have cut it.
	// Replay what the daemon would have been told, had it been running.
	if a.inherited && a.ignition.off {
		a.emit(IgnitionOn)
		defer a.emit(IgnitionOff)
	}
	a.emit(Crash)
}

func (a *airbag) unitIsPowered(m *moment) bool {
	return !a.ignition.off && m.reached(a.ignition.switchedOn.Add(airbagUnitStartUp))
}
