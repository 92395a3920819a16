package ivs_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

var foundCall = ivs.CallID{Discovered: true, Serial: 1}

func (u *unit) findCall() {
	u.call = foundCall
	u.send(ivs.Found{Call: foundCall}, ivs.Connected{Call: foundCall}, ivs.Ready{Ready: true})
}

func TestTheDialComesBeforeTheSave(t *testing.T) {
	u := ready(t, liveConfig())
	u.forget()
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	only[ivs.Dial](u)
	require.Equal(t, only[ivs.Save](u), u.actions[len(u.actions)-1])
}

func TestRestartTakesOverTheCall(t *testing.T) {
	u := answered(t)
	u.deliver()
	u.restart(2*time.Second, true)
	u.findCall()
	require.True(t, only[ivs.Speech](u).On)
	u.request()
	require.EqualValues(t, 2, u.sent().ID)
	require.Equal(t, msd.TimestampOf(noon), u.sent().Timestamp)
	require.Empty(t, all[ivs.Dial](u))
}

func TestRestartRedialsOnlyAnUnacknowledgedECall(t *testing.T) {
	for _, known := range []bool{true, false} {
		u := answered(t)
		u.request()
		u.restart(time.Minute, known)
		u.send(ivs.Ready{Ready: true})
		require.Equal(t, ivs.Automatic, only[ivs.Dial](u).Kind)

		u.connect()
		u.deliver()
		u.restart(time.Minute, known)
		u.send(ivs.Ready{Ready: true})
		u.ring(1)
		require.Empty(t, all[ivs.Dial](u))
		only[ivs.Answer](u)
	}
}

func TestT9GoesOnAcrossARestart(t *testing.T) {
	for wait, answers := range map[time.Duration]int{10*time.Minute - 1: 1, 10 * time.Minute: 0} {
		u := answered(t)
		u.deliver()
		u.end(ivs.Released)
		u.wait(30 * time.Minute)
		u.restart(20*time.Minute, true)
		u.wait(wait)
		u.ring(1)
		require.Len(t, all[ivs.Answer](u), answers)
	}
}

func TestACallWithNothingSavedIsServedButNotRedialled(t *testing.T) {
	u := cold(t, liveConfig())
	u.findCall()
	only[ivs.Initiate](u)
	u.end(ivs.Dropped)
	u.wait(time.Hour)
	require.Empty(t, all[ivs.Dial](u))
}

func TestABenchIncidentIsNotResumedLive(t *testing.T) {
	u := ready(t, ivs.Config{TestNumber: "5550100"})
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	u.config = liveConfig()
	u.restart(time.Second, true)
	u.send(ivs.Ready{Ready: true})
	u.wait(time.Hour)
	require.Empty(t, all[ivs.Dial](u))
}

func TestRecordsAreErasedWithin13Hours(t *testing.T) {
	for name, pass := range map[string]func(*unit){
		"running":          func(u *unit) { u.wait(time.Hour) },
		"switched off":     func(u *unit) { u.restart(time.Hour, true) },
		"unknown downtime": func(u *unit) { u.restart(0, false) },
	} {
		u := answered(t)
		u.deliver()
		u.end(ivs.Released)
		u.wait(12 * time.Hour)
		require.Len(t, u.machine.Records(), 1, name)
		pass(u)
		require.Empty(t, u.machine.Records(), name)
		stored, err := json.Marshal(u.saved)
		require.NoError(t, err)
		require.JSONEq(t, `{"live":true}`, string(stored), name)
	}
}

// Written by the first release; it must open in every later one.
const firstSnapshot = `{"live":true,"incident":{"kind":"automatic","occupants":2,"oid":"8.1","data":"CDLShIA=","age":4000000000,
"timestamp":1777636800,"message_id":1,"record":1,"reached":true,"dials":1,"call":{"bearer":"cellular","connected":true,
"requested":true,"t2":3596000000000}},"records":[{"kind":"automatic","began":"2026-05-01T12:00:00Z","outcome":"in-progress",
"dials":1,"call_backs":0,"msds_delivered":0,"confirmations":[],"life":46196000000000}]}`

func TestFirstSnapshotOpens(t *testing.T) {
	u := cold(t, liveConfig())
	require.NoError(t, json.Unmarshal([]byte(firstSnapshot), &u.saved))
	u.restart(time.Second, true)
	u.send(ivs.Ready{Ready: true})
	u.connect()
	u.request()
	message := u.sent()
	require.EqualValues(t, 2, message.ID)
	require.EqualValues(t, 2, *message.Occupants)
	require.Equal(t, msd.TimestampOf(noon), message.Timestamp)
	require.Equal(t, []byte{0x08, 0x32, 0xD2, 0x84, 0x80}, message.Additional.Data)
	require.Equal(t, 2, u.machine.Records()[0].Dials)
}

func FuzzResume(f *testing.F) {
	f.Add([]byte(firstSnapshot))
	f.Fuzz(func(t *testing.T, stored []byte) {
		u := cold(t, ivs.Config{TestNumber: "5550100"})
		if json.Unmarshal(stored, &u.saved) != nil {
			return
		}
		u.restart(time.Second, true)
		u.send(ivs.Ready{Ready: true}, ivs.Subscription{SIM: ivs.SIMReady})
		u.wait(time.Minute)
		for _, dial := range all[ivs.Dial](u) {
			require.False(t, dial.Kind.IsEmergency())
		}
	})
}

func TestARecordOfUnknownAgeGoesWithItsCallBackPeriod(t *testing.T) {
	u := answered(t)
	u.deliver()
	u.end(ivs.Released)
	u.restart(20*time.Second, false)
	require.Len(t, u.machine.Records(), 1)
	u.send(ivs.Ready{Ready: true}, ivs.Trigger{Kind: ivs.Manual})
	u.end(ivs.Busy)
	records := u.machine.Records()
	require.Len(t, records, 1)
	require.Equal(t, ivs.Manual, records[0].Kind)
}

func TestASaveErasesOnceNoCallIsOwed(t *testing.T) {
	u := answered(t)
	u.request()
	require.False(t, only[ivs.Save](u).Erases)
	u.forget()
	u.send(ivs.MSDReceived{Call: u.call})
	require.True(t, only[ivs.Save](u).Erases)
	u.forget()
	u.end(ivs.Released)
	require.False(t, only[ivs.Save](u).Erases)
}
