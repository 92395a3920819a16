package ivs_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

var noon = time.Date(2026, 5, 1, 12, 0, 0, 0, time.UTC)

// unit drives a machine on a clock of its own, and keeps the actions not yet
// looked at.
type unit struct {
	t       *testing.T
	config  ivs.Config
	machine *ivs.Machine
	now     time.Time
	actions []ivs.Action
	saved   ivs.Snapshot
	savedAt time.Time
	call    ivs.CallID // the last one dialled or answered
}

func liveConfig() ivs.Config {
	return ivs.Config{Live: true, Vehicle: ivs.Vehicle{VIN: "WVWZZZ1KZAW000001"}}
}

// cold returns a unit whose module has not spoken yet.
func cold(t *testing.T, config ivs.Config) *unit {
	u := &unit{t: t, config: config, machine: ivs.New(config), now: time.Unix(1000, 0)}
	u.savedAt = u.now
	u.send(ivs.Observed{UTC: noon, Position: msd.PositionFromDegrees(48, 11), Trusted: true})
	return u
}

func ready(t *testing.T, config ivs.Config) *unit {
	u := cold(t, config)
	u.send(ivs.Ready{Bearer: ivs.Circuit, Ready: true}, ivs.Ready{Bearer: ivs.Packet, Ready: true}, ivs.Subscription{SIM: ivs.SIMReady})
	return u
}

// answered returns a unit whose automatic eCall has just been answered.
func answered(t *testing.T) *unit {
	u := ready(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	u.connect()
	u.forget()
	return u
}

func (u *unit) send(events ...ivs.Event) {
	for _, event := range events {
		for _, action := range u.machine.Handle(u.now, event) {
			u.actions = append(u.actions, action)
			switch a := action.(type) {
			case ivs.Dial:
				u.call = a.Call
			case ivs.Answer:
				u.call = a.Call
			case ivs.Save:
				u.saved, u.savedAt = a.Snapshot, u.now
			}
		}
	}
}

func (u *unit) wait(length time.Duration) {
	end := u.now.Add(length)
	for {
		deadline, running := u.machine.Deadline()
		if !running || deadline.After(end) {
			break
		}
		u.now = deadline
		u.send(ivs.Tick{})
	}
	u.now = end
}

func (u *unit) forget()             { u.actions = nil }
func (u *unit) connect()            { u.send(ivs.Connected{Call: u.call}) }
func (u *unit) request()            { u.send(ivs.MSDRequested{Call: u.call}) }
func (u *unit) end(cause ivs.Cause) { u.send(ivs.Ended{Call: u.call, Cause: cause}) }
func (u *unit) state() ivs.State    { return u.machine.Status(u.now).State }

func (u *unit) deliver() {
	u.request()
	u.send(ivs.MSDReceived{Call: u.call}, ivs.Acknowledged{Call: u.call})
}

func (u *unit) ring(serial uint32) {
	u.send(ivs.Incoming{Call: ivs.CallID{Discovered: true, Serial: serial}})
}

// restart replaces the machine by one that has only the stored snapshot.
func (u *unit) restart(downtime time.Duration, known bool) {
	stored, err := json.Marshal(u.saved)
	require.NoError(u.t, err)
	var snapshot ivs.Snapshot
	require.NoError(u.t, json.Unmarshal(stored, &snapshot))
	downtime += u.now.Sub(u.savedAt)
	u.machine, u.now = ivs.New(u.config), time.Unix(5, 0)
	u.forget()
	u.send(ivs.Resume{Snapshot: snapshot, Downtime: downtime, DowntimeKnown: known})
}

func all[A ivs.Action](u *unit) []A {
	var found []A
	for _, action := range u.actions {
		if a, ok := action.(A); ok {
			found = append(found, a)
		}
	}
	return found
}

func only[A ivs.Action](u *unit) A {
	u.t.Helper()
	found := all[A](u)
	require.Len(u.t, found, 1, "among %+v", u.actions)
	return found[0]
}

func (u *unit) steps() []ivs.Step {
	var steps []ivs.Step
	for _, progress := range all[ivs.Progress](u) {
		steps = append(steps, progress.Step)
	}
	return steps
}

// sent decodes the one MSD handed to a transport since the last forget.
func (u *unit) sent() msd.Message {
	u.t.Helper()
	var message msd.Message
	require.NoError(u.t, message.Unmarshal(only[ivs.SendMSD](u).MSD))
	return message
}
