package gpio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// silently changes the airbag line, and returns a function that reports the edge late.
func (v *vehicle) silently(active bool) (report func()) {
	at := time.Now()
	v.with(airbagLine, func(l *fakeLine) {
		l.active = active
		changed := l.changed
		report = func() { changed(active, at) }
	})
	return report
}

func TestLateEndOfAGlitchIsNoCrash(t *testing.T) {
	for _, late := range []time.Duration{80 * ms, time.Minute} {
		withVehicle(t, func(t *testing.T, v *vehicle) {
			v.start()
			v.Set(airbagLine, true)
			v.after(ms)
			report := v.silently(false)
			v.after(late)
			report()
			assert.Empty(t, v.after(time.Second))
			assert.Equal(t, armed, v.saved.Airbag)
		})
	}
}

func TestDeploymentReportedOnlyAfterItsEndIsACrash(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		rise := v.silently(true)
		v.after(60 * ms)
		fall := v.silently(false)
		v.after(300 * ms)
		rise()
		v.after(ms)
		fall()
		assert.Equal(t, []Event{Crash}, v.after(0))
	})
}

func TestLostEdgeIsFoundByReading(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.silently(true)
		assert.Equal(t, []Event{Crash}, v.after(checkEvery))
	})
}

func TestKernelStamps(t *testing.T) {
	for _, clock := range []int32{unix.CLOCK_MONOTONIC, unix.CLOCK_REALTIME} {
		var now unix.Timespec
		before := time.Now()
		require.NoError(t, unix.ClockGettime(clock, &now))
		got := kernelTime(time.Duration(now.Nano()) - 5*time.Second)
		assert.WithinRange(t, got.Add(5*time.Second), before.Add(-ms), time.Now().Add(ms))
	}
}

func TestMissingChipIsAnError(t *testing.T) {
	pin, err := chardev{}.Input(Line{Chip: t.TempDir() + "/gpiochip0", ActiveLow: true, Bias: PullUp}, nil)
	require.Error(t, err)
	assert.Nil(t, pin)
}
