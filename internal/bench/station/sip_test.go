package station_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/daemon"
	"github.com/ecall/ecall/internal/ims/sipua"
)

func overSIP(t *testing.T) *world {
	network := memnet.New(1)
	w := startStation(t, station.Config{SIP: &station.SIP{Listen: netip.MustParseAddrPort("127.0.0.1:5060"), Network: network}})
	settings := fmt.Sprintf("[ims]\nproxy = %q\nidentity = \"sip:car@ims.example\"\noffer = [\"text\"]\n", w.psap.SIPAddress(sipua.UDP))
	w.startUnit(settings, daemon.Devices{Network: network}, nil)
	return w
}

func TestAUnitInBenchModeCallsTheStationOverSIP(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := overSIP(t)
		w.crash(3 * time.Second)
		w.requireEntry(rig.PSAP, "msd", "id", "1", "vin", rig.VIN, "test", "yes", "via", "sip")
		w.requireOperatorIsHeard()
		w.do("text Help is on its way", time.Second)
		w.requireEvent("Help is on its way")
		w.do("request", time.Second)
		w.requireEntry(rig.PSAP, "msd", "id", "2")
		w.do("clear-down", time.Second)
		require.False(t, w.psap.View().Calling)

		w.do("call-back", 2*time.Second)
		w.requireEntry(rig.Network, "picked-up")
		w.do("release", time.Second)
		require.ErrorContains(t, w.psap.Do("release"), "no call")
	})
}

func TestTheInBandPSAPIsBehindSIP(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := overSIP(t)
		w.do("sip answer no-ack", 0)
		w.crash(9 * time.Second)
		w.requireEntry(rig.PSAP, "msd", "via", "in-band")
		w.requireEvent("msd-confirmed: MSD 1, in-band")
	})
}

func TestBadCommandsAreReportedAndTheRestObeyed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := startStation(t, station.Config{SIP: &station.SIP{Listen: netip.MustParseAddrPort("127.0.0.1:0"), Network: memnet.New(1)}})
		var complaints []string
		complain := func(err error) { complaints = append(complaints, err.Error()) }
		script := "\ufeffcrash\r\n\r\n" + strings.Repeat("x", 10_000) + "\nconfirm\ncall-back 5550100\nMANNER Pull\r\nquit\nmanner deaf\n"
		require.True(t, w.psap.Obey(strings.NewReader(script), complain))
		require.Equal(t, []string{
			`unknown command "crash"; help lists them`, "a command must be under 2048 bytes", "no call is up", "only a module can call a number",
		}, complaints)
		require.EqualValues(t, "pull", w.psap.View().Manner)
		require.False(t, w.psap.Obey(strings.NewReader(""), complain))
	})
}

func TestAPortAloneIsOnLoopback(t *testing.T) {
	for given, want := range map[string]string{
		"5060": "127.0.0.1:5060", ":5060": "127.0.0.1:5060", "LocalHost:0": "127.0.0.1:0", "[::1]:5060": "[::1]:5060", "192.0.2.7:5060": "192.0.2.7:5060",
	} {
		address, err := station.ParseAddress(given)
		require.NoError(t, err)
		require.Equal(t, want, address.String())
	}
	for _, given := range []string{"", "70000", "psap.example:5060", "192.0.2.7", "localhost5060"} {
		_, err := station.ParseAddress(given)
		require.ErrorContains(t, err, "neither a port nor", given)
	}
}

func FuzzParseAddress(f *testing.F) {
	f.Add("localhost:5060")
	f.Fuzz(func(t *testing.T, text string) {
		if address, err := station.ParseAddress(text); err == nil && !address.Addr().IsLoopback() {
			require.True(t, strings.ContainsAny(text, ".["), "only an address that is spelt out leaves loopback")
		}
	})
}
