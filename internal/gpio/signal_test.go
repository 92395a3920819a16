package gpio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (v *vehicle) usePulses(heartbeat Rates) {
	v.settings.Airbag.Mode, v.settings.Airbag.Deployed, v.settings.Airbag.Heartbeat = Pulse, Rates{200, 300}, heartbeat
}

func TestPulseRateMeansDeployed(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.usePulses(Rates{})
		v.start()
		v.Pulse(airbagLine, 250, 40*ms)
		assert.Empty(t, v.after(time.Second), "a short burst")
		for _, hz := range []float64{50, 190, 320, 1000} {
			v.Pulse(airbagLine, hz, 300*ms)
			require.ErrorIs(t, v.faultOf(Airbag), errAirbagBroken, hz)
			assert.Empty(t, v.after(time.Second), hz)
			require.NoError(t, v.faultOf(Airbag), hz)
		}
		v.Set(airbagLine, true)
		assert.Empty(t, v.after(time.Second), "a short circuit")
		require.ErrorIs(t, v.faultOf(Airbag), errAirbagBroken)
		v.Pulse(airbagLine, 250, 64*ms)
		assert.Equal(t, []Event{Crash}, v.after(0))
		v.Pulse(airbagLine, 250, time.Second)
		assert.Empty(t, v.after(time.Second))
	})
}

func TestHeartbeatIsExpectedWhileTheIgnitionIsOn(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.usePulses(Rates{8, 12})
		v.settings.Ignition.Line = Line{}
		v.start()
		v.Pulse(airbagLine, 10, 3*time.Second)
		require.NoError(t, v.faultOf(Airbag))
		v.after(2 * time.Second)
		require.ErrorIs(t, v.faultOf(Airbag), errAirbagBroken)

		v.SetIgnition(false)
		require.NoError(t, v.faultOf(Airbag))
		v.SetIgnition(true)
		v.after(airbagUnitStartUp - ms)
		require.NoError(t, v.faultOf(Airbag))
		v.after(ms)
		require.ErrorIs(t, v.faultOf(Airbag), errAirbagBroken)

		v.Pulse(airbagLine, 10, time.Second)
		v.Pulse(airbagLine, 250, 100*ms)
		assert.Equal(t, []Event{Crash}, v.after(0))
	})
}

func TestDeployedRateAtStartUp(t *testing.T) {
	for previous, want := range map[Previous][]Event{
		{}:                              {IgnitionOn},
		{Memory: Memory{Airbag: armed}}: {IgnitionOn, Crash},
	} {
		withVehicle(t, func(t *testing.T, v *vehicle) {
			v.usePulses(Rates{})
			v.launch(previous)
			v.Pulse(airbagLine, 205, time.Second)
			assert.Equal(t, want, v.after(0))
		})
	}
}
