// Package daemon wires the parts of an in-vehicle system together from a
// configuration, and runs the one event loop that owns the call rules.
//
// Every edge has goroutines of its own. It posts its news to the loop, and the
// loop gives it orders through methods that never block.
package daemon

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/canbus"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/gnss"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/ivs"
)

// Options are what a daemon's host supplies. All are optional.
type Options struct {
	Devices Devices
	Log     *slog.Logger
	// Observe gets every event. Like the others, it must not block.
	Observe func(control.Event)
	// HandsOver gets each MSD that is given to a bearer or the modem.
	HandsOver func(msd []byte)
	// Alive is called from the event loop as it starts, and then every
	// AliveEvery, to feed a watchdog.
	Alive      func()
	AliveEvery time.Duration
}

// bearer is a way of placing calls.
type bearer interface {
	Run(ctx context.Context)
	Do(action ivs.Action)
}

// Daemon is one in-vehicle system. It is a control.Daemon, whose methods may be
// called from any goroutine.
type Daemon struct {
	plan    *Plan
	options Options
	log     *slog.Logger
	inbox   *inbox
	hub     control.Hub
	stopped chan struct{}

	bearers  []bearer
	packet   packetBearer // nil without SIP
	audio    *audio.Loop
	receiver *gnss.Receiver
	bus      *canbus.Bus
	store    *store.Store[state]
	numbers  atomic.Pointer[[]ivs.EmergencyNumber] // for the SIP bearer's own guard

	// The rest belongs to the event loop.
	machine    *ivs.Machine
	lines      *gpio.Lines
	lineMemory gpio.Memory
	ready      map[ivs.Bearer]bool
	audioCall  taggedCall
	cabin      cabin
	selfTest   selfTest
	media      mediaView
	module     moduleView
}

// New makes the daemon of a runnable plan. It opens nothing.
func New(plan *Plan, options Options) *Daemon {
	d := &Daemon{
		plan: plan, options: options, log: options.Log,
		inbox: newInbox(), stopped: make(chan struct{}),
		machine: ivs.New(plan.rules), ready: map[ivs.Bearer]bool{}, selfTest: selfTest{},
	}
	if d.log == nil {
		d.log = slog.New(slog.DiscardHandler)
	}
	d.store, d.receiver, d.bus, d.audio = d.newStore(), d.newReceiver(), d.newBus(), d.newAudio()
	if d.packet = d.newPacketBearer(); d.packet != nil {
		d.bearers = append(d.bearers, d.packet)
	}
	if plan.cellular != nil {
		d.bearers = append(d.bearers, d.newCellular())
	}
	return d
}

// Run serves until ctx ends, once. It leaves a cellular call up, for the next
// run to take over.
func (d *Daemon) Run(ctx context.Context) {
	// The edges outlive the loop, so that their shutdown is never mistaken for
	// the end of a call.
	edgeCtx, stopEdges := context.WithCancel(context.WithoutCancel(ctx))
	var edges sync.WaitGroup
	defer edges.Wait()
	defer stopEdges()
	defer close(d.stopped)

	// A panic in the call's own path is left to end the process: its successor
	// takes the call over, which a half-dead daemon could not carry on.
	start := func(run func(context.Context)) { edges.Go(func() { run(edgeCtx) }) }
	for _, b := range d.bearers {
		start(b.Run)
	}
	start(d.audio.Run)
	start(d.contained(partGNSS, d.receiver.Run))
	start(d.contained(partCAN, d.bus.Run))
	start(d.contained(partPower, d.newPower().Run))

	d.resume(ctx) // the news of the edges waits in the inbox meanwhile
	start(d.lines.Run)
	start(d.contained(partStore, d.runStore))
	d.checkSettings()
	d.loop(ctx)
}
