package cellular_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

func (r *rig) rest() {
	r.t.Helper()
	r.bearer.Do(ivs.Standby{})
	r.pass(5 * time.Second)
	require.False(r.t, r.module.State().Registered)
	require.True(r.t, r.module.State().RadioOn)
}

func TestRegistrationIsLeftAloneUntilTheFirstStandby(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.rest()
		r.start()
		r.pass(time.Hour)
		require.False(r.t, r.module.State().Registered)
		r.bearer.Do(ivs.Standby{Register: true})
		r.pass(5 * time.Second)
		require.True(r.t, last[ivs.Network](r).Registered)
	})
}

func TestECallOnlyRegistersForACallWithoutHoldingIt(t *testing.T) {
	forEach(t, []string{"sim normal", "sim ecall-only"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.start()
			r.rest()
			require.Equal(r.t, -77, r.lastHealth().Signal)
			began := time.Now()
			r.bearer.Do(ivs.Standby{Register: true})
			r.pass(time.Millisecond)
			r.dial(crash)
			call := r.setup()
			require.Equal(r.t, time.Millisecond, time.Since(began))
			call.Answer(nil)
			r.pass(5 * time.Second)
			require.True(r.t, r.module.State().Registered)
			call.Release()

			r.control("reboot")
			r.pass(15 * time.Second)
			require.True(r.t, r.module.State().Registered, "a call-back must get through after a reboot")
			r.rest()
			r.control("quirk silent-reset")
			r.pass(20 * time.Second)
			require.False(r.t, r.module.State().Registered)
		}, control)
	})
}

func TestAModuleThatMustRegisterFirstStillSendsTheFlag(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.rest()
		id, call := r.talk(crash, nil)
		require.EqualValues(r.t, module.CategoryAutomatic, call.Category)
		require.Equal(r.t, []ivs.Dialling{{Call: id}}, all[ivs.Dialling](r))
	}, "quirk needs-registration")
}

func TestATestCallWaitsForRegistrationButNotForEver(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.rest()
		id, call := r.talk(ivs.Dial{Kind: ivs.Test}, nil)
		call.Release()
		r.ended(id, ivs.Released)

		r.control("service limited")
		began := time.Now()
		r.ended(r.dial(ivs.Dial{Kind: ivs.Test}), ivs.Refused)
		require.InDelta(r.t, 20, time.Since(began).Seconds(), 1)
	})
}

func TestAScanGivesWayToADial(t *testing.T) {
	bubble(t, module.UBlox, func(r *rig) {
		r.start()
		r.rest()
		r.control("country 262")
		r.pass(2 * time.Minute)
		require.Equal(r.t, []reply.PLMN{"26201", "26202"}, r.lastHealth().Networks)
		require.Equal(r.t, ivs.Network{Country: 262}, last[ivs.Network](r))

		r.pass(15 * time.Minute)
		require.True(r.t, r.module.State().Scanning)
		began := time.Now()
		r.dial(crash)
		r.setup()
		require.Less(r.t, time.Since(began), 20*time.Millisecond)
	})
}

func TestNoScanUnlessTheProfileSaysItCanBeAborted(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.rest()
		r.pass(time.Hour)
		require.Empty(r.t, r.sent("AT+COPS=?"))
	}, "quirk unabortable-scan")
}

func TestTheNetworksNumbersAndCountry(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.control("country 262", "network-numbers 110:police 19222:2")
		r.pass(time.Second)
		want := []ivs.EmergencyNumber{{Number: "110", Services: ivs.Police}, {Number: "19222", Services: ivs.Ambulance}}
		require.Equal(r.t, ivs.NetworkNumbers{Country: 262, Numbers: want}, last[ivs.NetworkNumbers](r))
		r.control("country 208")
		r.pass(time.Second)
		require.Equal(r.t, ivs.Network{Registered: true, Country: 208}, last[ivs.Network](r))
		r.control("quirk data-only")
		require.Equal(r.t, ivs.Network{Country: 208}, last[ivs.Network](r))
	})
}
