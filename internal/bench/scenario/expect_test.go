package scenario

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/virtual"
	"github.com/ecall/ecall/msd"
)

// The dial comes at 1 s, and the answer at 2 s.
const dialled = "daemon start; wait 1s; dial 112; "

func play(ctx context.Context, t *testing.T, lines string) Result {
	all, err := parse("a", "a", []byte(strings.ReplaceAll(lines, "; ", "\n")))
	require.NoError(t, err)
	return all[0].Run(ctx, virtual.InTest(t))
}

func TestWhatShouldPassPasses(t *testing.T) {
	for _, lines := range []string{
		"expect network answer after 1s within 1s",
		"expect network dial; expect daemon triggered within 0s", // in one instant, in any order
		"wait 5s; expect network answer within 1s",
		"expect network dial; never network dial; wait 2s",
		"expect network dial; never network dial for 2s",
		"never network answer for 999ms",
		"expect network dial number=911|112 number!=911 number~11 number!~9 services=\"\"",
		"count 1 network dial; count <1 network answer; count >=0 psap msd",
		"check status state=talking within 1200ms; check timers t2>59m t9=off",
		"fails psap request; fails daemon start",
	} {
		result := play(t.Context(), t, dialled+lines)
		require.Nil(t, result.Failure, lines)
	}
}

func TestWhatShouldFailFails(t *testing.T) {
	for lines, want := range map[string]string{
		"expect psap msd": "a:4: expect psap msd\nexpected: psap msd between 1.000 s and 61.000 s\nseen:     no psap msd at all",
		"expect network dial flag=manual within 1s":        "seen:     network dial flag=none at 1.000 s",
		"expect network answer within 999ms":               "no network answer at all",
		"wait 5s; expect network answer within 999ms":      "network answer at 2.000 s",
		"expect network answer after 1001ms":               "too early",
		"expect network answer; expect network dial":       "earlier: network dial",
		"expect network dial; expect network dial":         "a:5: ",
		"cancel; expect network dial within 1s":            "earlier: ",
		"never network answer for 1s":                      "seen:     network answer at 2.000 s",
		"never network dial for 0s":                        "a:4: ",
		"never network answer; expect network answer":      "a:4: never",
		"never network answer; cancel; wait 1s":            "a:4: never",
		"count 2 network dial":                             "count=1",
		"check status state=talking":                       "seen:     status state=connecting",
		"check status state=idle within 3s":                "by 4.000 s",
		"check timers t9<5s":                               "t9=off",
		"check log text!~dialling":                         "dialling",
		"daemon stop; check records count=0":               "not running",
		"psap request; count 1 network dial":               "no call is up",
		"fails cancel":                                     "it worked",
		"daemon stop; gnss silent; count 1 psap msd id!=1": "count=0",
	} {
		result := play(t.Context(), t, dialled+lines)
		require.NotNil(t, result.Failure, lines)
		require.Contains(t, result.Explain(), want, lines)
	}
}

func TestAnInterruptedRunEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.Contains(t, play(ctx, t, "wait 40h; count 0 psap msd").Explain(), context.Canceled.Error())
}

func TestInvariants(t *testing.T) {
	data, err := msd.Message{ID: 1, VIN: "WDB1234567A654321", Position: msd.PositionFromDegrees(48.1234, -11.5678)}.Marshal()
	require.NoError(t, err)
	built := rig.Entry{Source: rig.Daemon, Name: "msd-built", Bytes: data}
	started := func(mode string) rig.Entry {
		return rig.Entry{Source: rig.Vehicle, Name: "started", Fields: rig.Fields{"mode": mode}}
	}
	for _, dial := range []rig.Entry{
		{Source: rig.Module, Name: "emergency-dial"},
		{Source: rig.SIP, Name: "sent", Fields: rig.Fields{"line": "INVITE urn:service:sos.fire SIP/2.0"}},
	} {
		require.NotNil(t, checkInvariants([]rig.Entry{started("bench"), dial}, "", ""))
		require.Nil(t, checkInvariants([]rig.Entry{started("bench"), started("live"), dial}, "", ""))
	}
	for _, leak := range []string{"wdb1234567a654321", rig.VIN, "lat=48.1234", "-11.56780", "4807.404,N", "{173244240 ", strings.ToUpper(personalData([][]byte{data})[0])} {
		require.NotNil(t, checkInvariants([]rig.Entry{built}, leak, ""), leak)
		require.NotNil(t, checkInvariants([]rig.Entry{built}, "", leak), leak)
	}
	require.Nil(t, checkInvariants([]rig.Entry{built}, "time=2000-01-01T00:00:48.123Z msg=dialling", ""))

	arrived := rig.Entry{Source: rig.PSAP, Name: "msd", Bytes: append(data[:len(data):len(data)], 0, 0)}
	require.Nil(t, checkInvariants([]rig.Entry{built, arrived}, "", ""))
	arrived.Bytes[5]++
	require.NotNil(t, checkInvariants([]rig.Entry{built, arrived}, "", ""))
}
