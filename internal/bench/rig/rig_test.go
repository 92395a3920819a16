package rig_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/internal/ims/sipua"
)

func TestACallInVirtualTimeOnEachBearer(t *testing.T) {
	for _, transport := range []sipua.Transport{"", sipua.UDP} {
		synctest.Test(t, func(t *testing.T) {
			var timeline rig.Timeline
			r, err := rig.Start(rig.Config{Transport: transport, Observe: timeline.Add, Clock: time.Date(2026, 5, 1, 12, 0, 0, 0, time.UTC)})
			require.NoError(t, err)
			defer r.Close()
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()

			require.NoError(t, r.Do("daemon start"))
			time.Sleep(3 * time.Second)
			require.NoError(t, r.Do("crash"))
			entry, _, err := timeline.Await(ctx, 0, rig.Is(rig.PSAP, "msd"))
			require.NoError(t, err)
			require.EqualValues(t, rig.VIN, entry.MSD.VIN)
			require.True(t, entry.MSD.Automatic && entry.MSD.PositionTrusted)

			time.Sleep(8 * time.Second)
			view := r.View()
			require.Equal(t, voice.Operator, view.CabinHears)
			require.Equal(t, voice.Occupant, view.OperatorHears)
			require.Equal(t, rig.LampOn, view.StatusLamp)

			require.NoError(t, r.Do("PSAP Clear-Down"))
			_, _, err = timeline.Await(ctx, 0, rig.Is(rig.Daemon, "idle"))
			require.NoError(t, err)
		})
	}
}

func TestABadStepSaysWhatWouldDo(t *testing.T) {
	for line, want := range map[string]string{
		"explode":            "steps start with crash,",
		"psap dance":         "psap request",
		"ignition maybe":     "the form is: ignition on|off",
		"channel loss=150":   "loss",
		"trigger manual x=1": `unknown key "x"`,
	} {
		_, err := rig.ParseStep(line)
		require.ErrorContains(t, err, want)
	}
}

func FuzzParseStep(f *testing.F) {
	for _, usage := range rig.StepUsage() {
		f.Add(usage[0])
	}
	f.Fuzz(func(t *testing.T, line string) {
		if step, err := rig.ParseStep(line); err == nil {
			require.NotNil(t, step)
		}
	})
}
