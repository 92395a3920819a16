package gpio

import (
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGlitchesAreNoCrashButALevelIs(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.Hold(airbagLine, 49*ms)
		time.Sleep(ms)
		v.Pulse(airbagLine, 20, 5*time.Second)
		v.Set(airbagLine, true)
		assert.Empty(t, v.after(49*ms))
		assert.Equal(t, []Event{Crash}, v.after(ms))
		require.NoError(t, v.faultOf(Airbag))
		assert.Empty(t, v.after(time.Hour))
		assert.ErrorIs(t, v.faultOf(Airbag), errAirbagStuck)
	})
}

func TestLineMustRestBeforeItCountsAgain(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.Pulse(airbagLine, 0.2, time.Minute)
		assert.Equal(t, []Event{Crash}, v.after(5*time.Second))
		v.Hold(airbagLine, time.Second)
		assert.Equal(t, []Event{Crash}, v.after(0))
	})
}

func TestLineStuckFromStartUpIsAFault(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.Set(airbagLine, true)
		for range 3 {
			assert.Equal(t, []Event{IgnitionOn}, v.start())
			require.ErrorIs(t, v.faultOf(Airbag), errAirbagStuck)
		}
		v.Set(airbagLine, false)
		v.after(6 * time.Second)
		require.NoError(t, v.faultOf(Airbag))
		v.Set(airbagLine, true)
		assert.Equal(t, []Event{Crash}, v.after(time.Second))
	})
}

func TestCrashDuringARestartIsReportedOnce(t *testing.T) {
	for ignition, want := range map[bool][]Event{
		true:  {IgnitionOn, Crash},
		false: {IgnitionOff, IgnitionOn, Crash, IgnitionOff},
	} {
		withVehicle(t, func(t *testing.T, v *vehicle) {
			v.start()
			v.after(5 * time.Hour)
			v.stop()
			assert.InDelta(t, 5*30, v.saves, 2, "one save in two minutes")
			v.Set(airbagLine, true)
			v.Set(ignitionLine, ignition)
			time.Sleep(7 * time.Minute)

			v.launch(Previous{v.saved, time.Since(v.savedAt), true})
			v.after(10 * ms) // killed again, before the line is judged
			assert.Equal(t, want, v.start())
			assert.NotContains(t, v.start(), Crash)
		})
	}
}

func TestWhichMemoriesMakeAStartUpCrash(t *testing.T) {
	driving := Memory{Airbag: armed}
	for name, c := range map[string]struct {
		previous Previous
		change   func(*AirbagConfig)
		crash    bool
	}{
		"recent":              {previous: Previous{driving, time.Minute, true}, crash: true},
		"power cut, no clock": {previous: Previous{driving, 20 * time.Second, false}, crash: true},
		"no clock, up long":   {previous: Previous{driving, time.Hour, false}},
		"long ago":            {previous: Previous{driving, 11 * time.Minute, true}},
		"parked":              {previous: Previous{Memory{armed, true}, time.Second, true}},
		"already reported":    {previous: Previous{Memory{Airbag: spent}, time.Second, true}},
		"no clock, refused":   {previous: Previous{Memory: driving}, change: func(c *AirbagConfig) { c.NeedKnownAge = true }},
		"no window":           {previous: Previous{driving, 0, true}, change: func(c *AirbagConfig) { c.RestartWindow = 0 }},
	} {
		withVehicle(t, func(t *testing.T, v *vehicle) {
			if c.change != nil {
				c.change(&v.settings.Airbag)
			}
			v.Set(airbagLine, true)
			if events := v.startFrom(c.previous); c.crash {
				assert.Equal(t, []Event{IgnitionOn, Crash}, events, name)
			} else {
				assert.Equal(t, []Event{IgnitionOn}, events, name)
				assert.ErrorIs(t, v.faultOf(Airbag), errAirbagStuck, name)
			}
		})
	}
}

func TestCrashWhileTheChipWasAway(t *testing.T) {
	for away, want := range map[time.Duration][]Event{time.Minute: {Crash}, time.Hour: nil} {
		withVehicle(t, func(t *testing.T, v *vehicle) {
			v.start()
			v.Fail(airbagLine, syscall.ENODEV)
			v.after(away)
			require.ErrorIs(t, v.faultOf(Airbag), syscall.ENODEV)
			v.Set(airbagLine, true)
			v.Fail(airbagLine, nil)
			assert.Equal(t, want, v.after(2*checkEvery))
		})
	}
}

func TestCrashComesBeforeTheIgnitionThatItCut(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.Set(ignitionLine, false)
		v.Set(airbagLine, true)
		assert.Equal(t, []Event{Crash, IgnitionOff}, v.after(time.Second))
	})
}
