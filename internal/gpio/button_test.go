package gpio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestButtonPresses(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		for length, want := range map[time.Duration][]Event{
			29 * ms: nil, 31 * ms: {ButtonPressed}, 999 * ms: {ButtonPressed},
			1001 * ms: {ButtonHeld}, 20 * time.Second: {ButtonHeld},
		} {
			v.Hold(buttonLine, length)
			assert.Equal(t, want, v.after(time.Second), length)
		}
	})
}

func TestBouncingContactsGiveOneHold(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.Pulse(buttonLine, 500, 10*ms)
		v.Hold(buttonLine, 995*ms)
		v.Pulse(buttonLine, 100, 20*ms) // a tremble in mid-press
		v.Set(buttonLine, true)
		assert.Equal(t, []Event{ButtonHeld}, v.after(ms))
		v.Pulse(buttonLine, 500, 10*ms)
		assert.Empty(t, v.after(time.Second))
	})
}

func TestStuckButtonCallsOnceAtMost(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		v.Set(buttonLine, true)
		assert.Equal(t, []Event{ButtonHeld}, v.after(time.Hour))
		require.ErrorIs(t, v.faultOf(Button), errButtonStuck)

		assert.Equal(t, []Event{IgnitionOn}, v.start())
		require.ErrorIs(t, v.faultOf(Button), errButtonStuck)
		v.Set(buttonLine, false)
		assert.Empty(t, v.after(time.Second))
		require.NoError(t, v.faultOf(Button))
		v.Hold(buttonLine, 2*time.Second)
		assert.Equal(t, []Event{ButtonHeld}, v.after(time.Second))
	})
}
