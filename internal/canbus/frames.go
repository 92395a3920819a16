package canbus

import (
	"errors"
	"math"
	"time"

	"go.einride.tech/can"
)

var (
	errSilent = errors.New("the expected CAN frames do not arrive")
	errStuck  = errors.New("the CAN crash signal is stuck, so a crash cannot be detected")
)

// take reports an ignition that comes on before a crash in the same frame, and one
// that goes off after it.
func (b *Bus) take(frame can.Frame) {
	ignitionValue, crashValue := b.record(frame)
	if ignitionValue == 1 {
		b.reportIgnition(1)
	}
	if !math.IsNaN(crashValue) && b.trigger.take(crashValue == 1, time.Now()) {
		b.callbacks.Crash(b.Data())
	}
	if ignitionValue == 0 {
		b.reportIgnition(0)
	}
}

// record returns NaN for a signal that the frame leaves unknown.
func (b *Bus) record(frame can.Frame) (ignitionValue, crashValue float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	ignitionValue, crashValue = math.NaN(), math.NaN()
	crashIsCyclic := b.config.Crash != nil && !b.config.CrashIsEvent
	for _, signal := range b.bindings {
		raw, present := signal.raw(frame)
		if !present {
			continue
		}
		value := signal.value(raw)
		switch signal.role {
		case ignition:
			ignitionValue = value
		case crash:
			crashValue = value
		default:
			b.readings[signal.role] = reading{value, time.Now()}
		}
		if !crashIsCyclic || !math.IsNaN(crashValue) {
			b.quietSince = time.Now()
		}
	}
	return ignitionValue, crashValue
}

func (b *Bus) reportIgnition(value float64) {
	if value != b.lastIgnition {
		b.lastIgnition = value
		b.SetIgnition(value == 1)
		b.callbacks.Ignition(value == 1)
	}
}

func (b *Bus) judge() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	expectsFrames := b.config.Silence > 0 && !b.ignitionOff && (len(b.bindings) > 1 || !b.config.CrashIsEvent)
	switch {
	case b.trigger.stuck(time.Now()):
		return errStuck
	case expectsFrames && time.Since(b.quietSince) >= b.config.Silence:
		return errSilent
	}
	return nil
}
