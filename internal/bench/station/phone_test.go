package station_test

import (
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/daemon"
)

// twoModules returns a world in which the station and the unit each have a module, and the station's.
func twoModules(t *testing.T, personality module.Personality, rate int) (*world, *module.Module) {
	network := newExchange()
	plug := func(number string, config module.Config) (m *module.Module, at, pcm *module.MemoryPort) {
		at, pcm = new(module.MemoryPort), new(module.MemoryPort)
		config.AT, config.PCM = at, pcm
		m, err := network.add(number, config)
		require.NoError(t, err)
		background(t, m.Run)
		return m, at, pcm
	}
	own, at, pcm := plug(psapNumber, module.Config{Personality: personality, Rate: rate})
	_, unitAT, unitPCM := plug(unitNumber, module.Config{})
	dialect, err := profile.Load(personality.String())
	require.NoError(t, err)
	w := startStation(t, station.Config{Module: &station.Module{
		OpenAT: at.Open, Profile: dialect, CallBack: unitNumber, Audio: device.Spec{Kind: device.Serial, Name: "pcm", Rate: rate},
		OpenAudio: func(device.Spec, device.Direction) (io.ReadWriteCloser, error) { return pcm.Open() },
	}})
	w.startUnit("network = \"serial:/simulated/pcm\"\n[cellular]\nport = \"/simulated/at\"\n", daemon.Devices{AT: unitAT.Open}, unitPCM.Open)
	return w, own
}

func TestAUnitInBenchModeCallsTheStationsModule(t *testing.T) {
	for personality, rate := range map[module.Personality]int{module.Generic: 8000, module.Quectel: 8000, module.SIMCom: 8000, module.Telit: 16000, module.UBlox: 8000} {
		t.Run(personality.String(), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				w, _ := twoModules(t, personality, rate)
				w.crash(11 * time.Second)
				w.requireEntry(rig.PSAP, "msd", "id", "1", "vin", rig.VIN, "test", "yes", "via", "in-band")
				w.requireEvent("msd-confirmed: MSD 1")
				w.requireOperatorIsHeard()
				w.do("request", 8*time.Second)
				w.requireEntry(rig.PSAP, "msd", "id", "2")
				w.do("PSAP Clear-Down", 4*time.Second)
				w.requireEvent("the PSAP ordered clear-down")
				require.False(t, w.psap.View().Calling)

				w.do("call-back", 5*time.Second)
				w.requireEntry(rig.Network, "picked-up")
				w.requireOperatorIsHeard()
				require.ErrorContains(t, w.psap.Do("call-back"), "a call is in hand")
				w.do("release", 2*time.Second)
				require.False(t, w.psap.View().Calling)
			})
		})
	}
}

func TestTheStationDialsNoEmergencyNumber(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w, own := twoModules(t, module.Generic, 8000)
		for _, number := range []string{"112", "9 1 1", "1120", "08"} {
			require.ErrorContains(t, w.psap.Do("call-back "+number), "may be an emergency number")
		}
		require.ErrorContains(t, w.psap.Do("call-back 5550100;+CECALL=3"), "not a telephone number")

		onTheCard, err := module.ParseControl("sim-numbers 123456")
		require.NoError(t, err)
		onTheCard(own)
		time.Sleep(6 * time.Minute)
		w.do("call-back 123456", time.Second)
		entries := w.timeline.Entries()
		require.Contains(t, entries[slices.IndexFunc(entries, rig.Is(rig.Network, "ended"))].Text, "not dialled")
		require.Zero(t, own.State().EmergencyDials)
	})
}

func TestTheStationOutlivesItsModulesRebootAndHangsUpAsItCloses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w, own := twoModules(t, module.Quectel, 8000)
		own.Reboot()
		time.Sleep(30 * time.Second)
		w.crash(7 * time.Second)
		w.requireEntry(rig.PSAP, "msd", "id", "1")
		require.Equal(t, 1, own.State().Calls)
		w.psap.Close()
		require.Zero(t, own.State().Calls)
	})
}
