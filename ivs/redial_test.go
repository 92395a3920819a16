package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

func TestRedialTable(t *testing.T) {
	nothing := func(*unit) {}
	linkAck := func(u *unit) { u.request(); u.send(ivs.MSDReceived{Call: u.call}) }
	t5 := func(u *unit) { u.wait(5 * time.Second) }
	t7 := func(u *unit) { u.request(); u.wait(20 * time.Second) }
	for name, tc := range map[string]struct {
		before func(*unit)
		cause  ivs.Cause
		redial bool
	}{
		"dropped before the ACK":   {(*unit).request, ivs.Dropped, true},
		"dropped after T7":         {t7, ivs.Dropped, true},
		"released too early":       {nothing, ivs.Released, true},
		"released after link ACK":  {linkAck, ivs.Released, false},
		"released after T5":        {t5, ivs.Released, false},
		"released after T7":        {t7, ivs.Released, false},
		"dropped after the ACK":    {(*unit).deliver, ivs.Dropped, false},
		"released after confirmed": {(*unit).deliver, ivs.Released, false},
	} {
		t.Run(name, func(t *testing.T) {
			u := answered(t)
			tc.before(u)
			u.end(tc.cause)
			u.wait(time.Minute)
			require.Equal(t, tc.redial, len(all[ivs.Dial](u)) == 1)
		})
	}
}

// failEveryDial returns when each dial was made, until the machine gives up.
func failEveryDial(u *unit) (seconds []int) {
	start := u.now
	for u.state() != ivs.Idle {
		if u.state() == ivs.Connecting {
			seconds = append(seconds, int(u.now.Sub(start).Seconds()))
			u.end(ivs.Busy)
		}
		u.wait(time.Second)
	}
	return seconds
}

func TestRedialGaps(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Manual})
	require.Equal(t, []int{0, 5, 65, 125, 185, 365, 545, 725, 905, 1085, 1265}, failEveryDial(u))
	require.Equal(t, ivs.OutcomeFailed, u.machine.Records()[0].Outcome)

	u = answered(t)
	u.end(ivs.Dropped)
	require.Equal(t, []int{5, 65}, failEveryDial(u), "only within two minutes of a drop")
}

func TestCallBackIsAnsweredDuringT9AndNeverAfter(t *testing.T) {
	u := answered(t)
	u.deliver()
	u.end(ivs.Released)
	u.wait(time.Hour - 1)
	u.forget()
	u.ring(1)
	only[ivs.Answer](u)
	u.connect()
	require.Empty(t, all[ivs.Initiate](u))
	require.True(t, only[ivs.Speech](u).On)
	u.wait(time.Minute)
	u.deliver()
	require.EqualValues(t, 2, u.sent().ID)

	u.end(ivs.Dropped)
	u.forget()
	u.wait(time.Hour)
	u.ring(2)
	require.Equal(t, []ivs.Step{ivs.StepCallBackOver, ivs.StepNotAnswered}, u.steps())
}

func TestAStrayCallDoesNotEndTheRedialling(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	u.end(ivs.Busy)
	u.ring(1)
	u.connect()
	u.end(ivs.Released)
	u.forget()
	u.wait(time.Minute)
	require.Equal(t, ivs.Automatic, only[ivs.Dial](u).Kind)
}

func sipFirst(t *testing.T) *unit {
	config := liveConfig()
	config.Bearers = []ivs.Bearer{ivs.Packet, ivs.Circuit}
	u := ready(t, config)
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	require.Equal(t, ivs.Packet, u.call.Bearer)
	u.forget()
	return u
}

func TestSIPNeverMutesAndCountsTheInvitesMSD(t *testing.T) {
	u := sipFirst(t)
	u.send(ivs.Acknowledged{Call: u.call, Via: ivs.Signalling}, ivs.Connected{Call: u.call, Via: ivs.Signalling})
	u.send(ivs.MSDRequested{Call: u.call, Via: ivs.Signalling})
	require.EqualValues(t, 2, u.sent().ID)
	require.True(t, only[ivs.Speech](u).On)

	u.end(ivs.Dropped)
	require.Equal(t, ivs.Circuit, only[ivs.Dial](u).Call.Bearer)
	require.Contains(t, u.steps(), ivs.StepMediaDropped)
}

func TestSIPFailures(t *testing.T) {
	u := sipFirst(t)
	u.end(ivs.Refused)
	require.Equal(t, ivs.Circuit, only[ivs.Dial](u).Call.Bearer)
	u.end(ivs.Refused)
	u.wait(5 * time.Second)
	require.Equal(t, ivs.Packet, u.call.Bearer, "each round starts with SIP")

	u = sipFirst(t)
	u.send(ivs.Acknowledged{Call: u.call, Via: ivs.Signalling})
	u.end(ivs.Busy)
	u.wait(time.Minute)
	require.Empty(t, all[ivs.Dial](u))
	require.Contains(t, u.steps(), ivs.StepCallBackPeriod)
}
