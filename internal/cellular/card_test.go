package cellular_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/ivs"
)

func TestChangesOfCardAreNoticed(t *testing.T) {
	codes := []ivs.EmergencyNumber{{Number: "112"}, {Number: "110", Services: ivs.Police}}
	normal := ivs.Subscription{SIM: ivs.SIMReady, TestNumber: testNumber, ReconfigurationNumber: "+441632960101", EmergencyNumbers: codes}
	eCallOnly := normal
	eCallOnly.ECallOnly = true
	forEach(t, []string{"quirk quiet-card off", "quirk quiet-card"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.patient = 6 * time.Minute
			r.start()
			require.Equal(r.t, normal, next[ivs.Subscription](r))
			for _, step := range []struct {
				control string
				want    ivs.Subscription
			}{
				{"sim ecall-only", eCallOnly},
				{"sim absent", ivs.Subscription{SIM: ivs.SIMAbsent}},
				{"sim locked", ivs.Subscription{SIM: ivs.SIMLocked, EmergencyNumbers: codes}},
				{"sim 2g", ivs.Subscription{SIM: ivs.SIMReady, EmergencyNumbers: []ivs.EmergencyNumber{{Number: "112"}, {Number: "110"}}}},
			} {
				r.control(step.control)
				require.Equal(r.t, step.want, next[ivs.Subscription](r), step.control)
			}
		}, control, "sim-numbers 112 110:police")
	})
}

func TestTheCardIsWatchedAfterAReconfigurationCall(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		require.True(r.t, next[ivs.Subscription](r).ECallOnly)
		_, call := r.talk(ivs.Dial{Kind: ivs.Reconfiguration}, nil)
		call.Release()
		r.pass(time.Minute)
		r.control("sim normal")
		r.pass(20 * time.Second)
		require.False(r.t, last[ivs.Subscription](r).ECallOnly)
	}, "sim ecall-only", "quirk quiet-card")
}

func TestThePINUnlocksTheCardAfterEachReboot(t *testing.T) {
	forEach(t, []module.Personality{module.Generic, module.Quectel}, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.config.PIN = "1234"
			r.start()
			r.control("reboot")
			r.pass(10 * time.Second)
			require.Len(r.t, r.sent("AT+CPIN="), 2)
			require.Equal(r.t, ivs.SIMReady, next[ivs.Subscription](r).SIM)
			require.True(r.t, last[ivs.Network](r).Registered)
		}, "sim locked")
	})
}

func TestAWrongPINIsEnteredOnceEver(t *testing.T) {
	for control, entered := range map[string]int{"quirk no-pin-counter off": 1, "quirk missing-lines": 1, "quirk no-pin-counter": 0} {
		bubble(t, module.Generic, func(r *rig) {
			r.config.PIN = "9999"
			for range 4 {
				r.start()
				r.pass(time.Minute)
				r.control("reboot")
				r.pass(time.Minute)
				require.Equal(r.t, ivs.SIMLocked, last[ivs.Subscription](r).SIM)
				require.NotEmpty(r.t, r.lastHealth().PINProblem)
			}
			require.Len(r.t, r.sent("AT+CPIN="), entered)
			require.Equal(r.t, 3-entered, r.module.State().PINTries)
		}, "sim locked", control)
	}
}
