package ivs_test

import (
	"encoding/json"
	"math/rand/v2"
	"time"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

// world throws events at a machine in random order: plausible ones, stale ones
// and senseless ones. Its judge sees only events and actions.
type world struct {
	*rand.Rand
	judge
	machine *ivs.Machine
	saved   ivs.Snapshot
	calls   []ivs.CallID
	serial  uint32
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func newWorld(seed uint64) *world {
	r := rand.New(rand.NewPCG(seed, 112))
	config := ivs.Config{
		Live:       r.IntN(4) > 0,
		TestNumber: pick[ivs.Number](r, "5550100", "5550100", "5550100", "", "112", "911", "08", "116117", "1122"),
		Bearers:    pick(r, []ivs.Bearer{ivs.Circuit}, []ivs.Bearer{ivs.Packet, ivs.Circuit}),
		Vehicle:    ivs.Vehicle{VIN: pick[msd.VIN](r, "WVWZZZ1KZAW000001", "bad")},
		Timers:     ivs.Timers{T1: pick(r, 0, 3*time.Second)},
		ECallOnly:  ivs.ECallOnly(r.IntN(3)),
	}.WithDefaults()
	return &world{Rand: r, judge: judge{config: config, now: time.Unix(1000, 0)}, machine: ivs.New(config)}
}

func (w *world) send(event ivs.Event) {
	actions := w.machine.Handle(w.now, event)
	w.watch(event, actions)
	for _, action := range actions {
		switch a := action.(type) {
		case ivs.Dial:
			w.calls = append(w.calls, a.Call)
		case ivs.Save:
			w.saved = a.Snapshot
		}
	}
}

func (w *world) wait(length time.Duration) {
	end := w.now.Add(length)
	for {
		deadline, running := w.machine.Deadline()
		if !running || deadline.After(end) {
			break
		}
		w.now = deadline
		w.send(ivs.Tick{})
	}
	w.now = end
	w.send(ivs.Tick{})
}

func (w *world) someCall() ivs.CallID {
	if len(w.calls) == 0 || w.IntN(10) > 0 {
		return w.current
	}
	return pick(w.Rand, w.calls...)
}

func (w *world) discover(bearer ivs.Bearer) ivs.CallID {
	w.serial++
	w.calls = append(w.calls, ivs.CallID{Bearer: bearer, Discovered: true, Serial: w.serial})
	return w.calls[len(w.calls)-1]
}

func (w *world) trigger() {
	trigger := ivs.Trigger{Kind: pick(w.Rand, ivs.Automatic, ivs.Automatic, ivs.Manual, ivs.Manual, ivs.Test, ivs.Reconfiguration, ivs.Emergency, ivs.Ordinary)}
	if trigger.Kind == ivs.Ordinary {
		trigger.Number = pick[ivs.Number](w.Rand, "112", "5550199")
	}
	w.send(trigger)
}

func (w *world) card() ivs.Subscription {
	return ivs.Subscription{
		SIM: pick(w.Rand, ivs.SIMReady, ivs.SIMReady, ivs.SIMAbsent, ivs.SIMLocked), ECallOnly: w.IntN(4) == 0,
		TestNumber:       pick[ivs.Number](w.Rand, "5550101", "112"),
		EmergencyNumbers: []ivs.EmergencyNumber{{Number: "116117"}},
	}
}

func (w *world) restart() {
	stored, err := json.Marshal(w.saved)
	var snapshot ivs.Snapshot
	if err != nil || json.Unmarshal(stored, &snapshot) != nil {
		w.violated("the snapshot does not survive JSON")
	}
	survives := w.current != (ivs.CallID{}) && w.current.Bearer == ivs.Circuit && w.IntN(2) == 0
	downtime := pick(w.Rand, time.Second, time.Minute)
	w.now = w.now.Add(downtime)
	w.machine, w.calls = ivs.New(w.config), nil
	w.send(ivs.Resume{Snapshot: snapshot, Downtime: downtime, DowntimeKnown: w.IntN(4) > 0})
	if survives {
		w.send(ivs.Found{Call: w.discover(ivs.Circuit)})
	}
}

func (w *world) step() {
	via := pick(w.Rand, ivs.InBand, ivs.InBand, ivs.InBand, ivs.ModuleModem, ivs.Signalling)
	switch roll := w.IntN(100); {
	case roll < 4:
		w.trigger()
	case roll < 6:
		w.send(ivs.Cancel{})
	case roll < 8:
		w.send(ivs.Ignition{On: w.IntN(3) > 0})
	case roll < 16:
		w.send(ivs.Ready{Bearer: pick(w.Rand, w.config.Bearers...), Ready: w.IntN(5) > 0})
	case roll < 20:
		w.send(w.card())
	case roll < 34:
		w.send(ivs.Connected{Call: w.someCall(), Via: via})
	case roll < 50:
		w.send(ivs.MSDRequested{Call: w.someCall(), Via: via})
	case roll < 56:
		w.send(ivs.MSDReceived{Call: w.someCall(), Via: via})
	case roll < 61:
		w.send(ivs.Acknowledged{Call: w.someCall(), Via: via, Value: pick(w.Rand, 0, 0, ivs.Ack(w.IntN(16)))})
	case roll < 62:
		w.send(ivs.TransportFailed{Call: w.someCall(), Via: via})
	case roll < 69:
		w.send(ivs.Ended{Call: w.someCall(), Cause: ivs.Cause(w.IntN(int(ivs.Forbidden)))})
	case roll < 72:
		w.send(ivs.Incoming{Call: w.discover(pick(w.Rand, w.config.Bearers...))})
	case roll < 74:
		w.restart()
	case roll < 75: // a PSAP that repeats START and hears nothing
		for range 200 {
			w.send(ivs.MSDRequested{Call: w.current})
			w.wait(400 * time.Millisecond)
		}
	case roll < 76:
		w.wait(pick(w.Rand, 3*time.Minute, 61*time.Minute))
	default:
		w.wait(time.Duration(w.IntN(8000)) * time.Millisecond)
	}
}

// play runs one incident: a trigger, disorder, and then a working module on
// which every call fails, until the machine comes to rest.
func (w *world) play() {
	w.trigger()
	for range 20 + w.IntN(80) {
		w.step()
	}
	w.send(ivs.Ready{Bearer: ivs.Circuit, Ready: true})
	w.send(ivs.Subscription{SIM: ivs.SIMReady})
	for range 500 {
		if w.machine.Status(w.now).State == ivs.Idle {
			w.atRest()
			return
		}
		w.send(ivs.Ended{Call: w.current, Cause: ivs.Dropped})
		w.wait(time.Minute)
	}
	w.violated("the machine never came to rest")
}
