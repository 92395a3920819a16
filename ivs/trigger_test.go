package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

func TestCancelWindow(t *testing.T) {
	config := liveConfig()
	config.Timers.T1 = 3 * time.Second
	u := ready(t, config)
	u.send(ivs.Trigger{Kind: ivs.Manual})
	u.wait(3*time.Second - 1)
	u.send(ivs.Cancel{})
	u.wait(time.Minute)
	require.Empty(t, all[ivs.Dial](u))

	u.send(ivs.Trigger{Kind: ivs.Manual}, ivs.Trigger{Kind: ivs.Automatic}, ivs.Cancel{})
	require.Equal(t, ivs.Automatic, only[ivs.Dial](u).Kind, "a crash does not wait for T1")
	require.Empty(t, all[ivs.HangUp](u))
}

func TestIgnition(t *testing.T) {
	crashAfter := func(wait time.Duration, states ...bool) bool {
		u := ready(t, liveConfig())
		for _, on := range states {
			u.send(ivs.Ignition{On: on})
		}
		u.wait(wait)
		u.send(ivs.Trigger{Kind: ivs.Automatic})
		return len(all[ivs.Dial](u)) == 1
	}
	require.False(t, crashAfter(0, false), "parked")
	require.True(t, crashAfter(10*time.Second, true, false), "cut by the crash")
	require.False(t, crashAfter(11*time.Second, true, false))
}

func TestEmergencyPreEmptsATestCall(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Test})
	test := u.call
	u.connect()
	u.forget()
	u.send(ivs.Trigger{Kind: ivs.Manual}, ivs.Ended{Call: test, Cause: ivs.Released})
	require.Equal(t, ivs.HangUp{Call: test}, u.actions[0])
	require.Equal(t, ivs.Manual, only[ivs.Dial](u).Kind)
	require.Equal(t, ivs.Connecting, u.state())
}

func TestACrashDuringAnECallIsDialledOnlyIfThatCallIsLost(t *testing.T) {
	for cause, dials := range map[ivs.Cause]int{ivs.Released: 0, ivs.Dropped: 1} {
		u := ready(t, liveConfig())
		u.send(ivs.Trigger{Kind: ivs.Manual})
		u.connect()
		u.deliver()
		u.forget()
		u.send(ivs.Trigger{Kind: ivs.Automatic})
		require.Equal(t, []ivs.Step{ivs.StepKept}, u.steps())
		u.wait(3 * time.Second)
		u.end(cause)
		require.Len(t, all[ivs.Dial](u), dials)
	}
}

func TestEarlyTriggerIsServedWithoutWaitingForTheSIM(t *testing.T) {
	u := cold(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	u.wait(time.Hour)
	require.Empty(t, all[ivs.Dial](u))
	u.send(ivs.Ready{Ready: true})
	only[ivs.Dial](u)
}

func TestWithoutASIMOnlyEmergencyCalls(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Subscription{SIM: ivs.SIMAbsent})
	u.send(ivs.Trigger{Kind: ivs.Test}, ivs.Trigger{Kind: ivs.Ordinary, Number: "5550100"})
	require.Equal(t, []ivs.Step{ivs.StepRefused, ivs.StepRefused}, u.steps())
	u.send(ivs.Trigger{Kind: ivs.Ordinary, Number: "119"})
	require.Equal(t, ivs.Emergency, only[ivs.Dial](u).Kind)
}

func TestEmergencyNumbersAreJoinedAndTheNetworksDroppedAbroad(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Subscription{SIM: ivs.SIMReady, EmergencyNumbers: []ivs.EmergencyNumber{{Number: "112"}, {Number: "144", Services: ivs.Ambulance}}},
		ivs.NetworkNumbers{Country: 232, Numbers: []ivs.EmergencyNumber{{Number: "140", Services: ivs.Mountain}}},
		ivs.Network{}, ivs.Network{Country: 232})
	numbers := []ivs.EmergencyNumber{{Number: "112"}, {Number: "911"}, {Number: "144", Services: ivs.Ambulance}, {Number: "140", Services: ivs.Mountain}}
	require.Equal(t, numbers, u.machine.Status(u.now).EmergencyNumbers)
	u.send(ivs.Network{Country: 262})
	require.Equal(t, numbers[:3], u.machine.Status(u.now).EmergencyNumbers)

	u.send(ivs.Trigger{Kind: ivs.Ordinary, Number: "144"})
	dial := only[ivs.Dial](u)
	require.Equal(t, ivs.Ambulance, dial.Services)
	require.Nil(t, dial.MSD)
}

func TestWithholdSparesECalls(t *testing.T) {
	config := liveConfig()
	config.Withhold = true
	for kind, hidden := range map[ivs.Kind]bool{ivs.Emergency: true, ivs.Manual: false} {
		u := ready(t, config)
		u.send(ivs.Trigger{Kind: kind})
		dial := only[ivs.Dial](u)
		require.Equal(t, hidden, dial.Withhold)
		require.Equal(t, hidden, !dial.Location.Known)
	}
}

func TestECallOnlyRegistersFromTriggerToT10(t *testing.T) {
	u := cold(t, liveConfig())
	require.Empty(t, all[ivs.Standby](u))
	u.send(ivs.Ready{Ready: true}, ivs.Subscription{SIM: ivs.SIMReady, ECallOnly: true}, ivs.Trigger{Kind: ivs.Manual})
	u.connect()
	u.deliver()
	u.end(ivs.Released)
	u.wait(12*time.Hour - 1)
	require.Equal(t, []ivs.Standby{{}, {Register: true}, {Register: true, CallBack: true}, {Register: true}}, all[ivs.Standby](u))
	u.forget()
	u.wait(1)
	u.send(ivs.Subscription{SIM: ivs.SIMReady})
	require.Equal(t, []ivs.Standby{{}, {Register: true}}, all[ivs.Standby](u))
}

func TestNumbers(t *testing.T) {
	number, err := ivs.ParseNumber("+1 (555) 555-0100")
	require.NoError(t, err)
	require.EqualValues(t, "+15555550100", number)
	for _, bad := range []string{"", "+", "112;", "1\rAT", "*31#112", "123456789012345678901"} {
		_, err := ivs.ParseNumber(bad)
		require.Error(t, err, bad)
	}
	listed := []ivs.EmergencyNumber{{Number: "116117"}}
	for number, may := range map[ivs.Number]bool{"112": true, "+112": true, "18": true, "1120": true, "116117": true, "4711": false, "+911234567890": false} {
		require.Equal(t, may, number.MayBeEmergency(listed), number)
	}
}

func FuzzParseNumber(f *testing.F) {
	f.Add("+1 555-0100")
	f.Fuzz(func(t *testing.T, text string) {
		if number, err := ivs.ParseNumber(text); err == nil {
			require.Regexp(t, `\A\+?[0-9]{1,20}\z`, string(number))
		}
	})
}
