package rig

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/daemon"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/modem"
)

var (
	errNoDaemon = errors.New("the daemon is not running")
	errExternal = errors.New("that needs the rig's built-in daemon")
)

// unit is the telematics box that the built-in daemon runs on.
type unit struct {
	disk        store.FakeDisk
	clock       *store.FakeClock
	modemPanics atomic.Bool
	killed      atomic.Bool

	mu      sync.Mutex
	process *process
}

// process is one run of the daemon.
type process struct {
	daemon *daemon.Daemon
	stop   context.CancelFunc
	done   chan struct{}
}

func (u *unit) init(wall time.Time) { u.clock = store.NewFakeClock(wall) }

// Daemon returns the way to talk to the daemon, built in or external.
func (r *Rig) Daemon() (control.Daemon, error) {
	if r.config.External {
		return control.NewClient(r.ports.path(controlSocket)), nil
	}
	r.unit.mu.Lock()
	defer r.unit.mu.Unlock()
	if r.unit.process == nil {
		return nil, errNoDaemon
	}
	return r.unit.process.daemon, nil
}

func (r *Rig) startDaemon() error {
	if r.config.External {
		return errExternal
	}
	file := config.Parse(r.ports.path("ecall.toml"), []byte(r.Settings().TOML()))
	plan := daemon.NewPlan(file)
	if !plan.Runnable() {
		return file.Err()
	}
	r.unit.mu.Lock()
	defer r.unit.mu.Unlock()
	if r.unit.process != nil {
		return errors.New("the daemon is already running")
	}
	ctx, stop := context.WithCancel(r.ctx)
	p := &process{stop: stop, done: make(chan struct{})}
	p.daemon = daemon.New(plan, daemon.Options{
		Devices: r.devices(), Observe: r.noteEvent,
		Log: slog.New(slog.NewTextHandler(cmp.Or(r.config.Log, io.Discard), &slog.HandlerOptions{Level: slog.LevelDebug})),
		HandsOver: func(data []byte) {
			r.tell(Entry{Source: Daemon, Name: "msd-built", Text: "hands over an MSD of " + strconv.Itoa(len(data)) + " bytes", Bytes: data})
		},
	})
	r.unit.process = p
	r.note(Vehicle, "started", "the daemon starts in "+string(file.Mode)+" mode", Fields{"mode": string(file.Mode)})
	go func() {
		defer close(p.done)
		p.daemon.Run(ctx)
	}()
	return nil
}

func (r *Rig) stopDaemon() {
	r.unit.mu.Lock()
	p := r.unit.process
	r.unit.process = nil
	r.unit.mu.Unlock()
	if p != nil {
		p.stop()
		<-p.done
	}
}

// killDaemon stops it with no chance to write or send anything more.
func (r *Rig) killDaemon(keepUnsynced bool) {
	r.unit.disk.CutPower(0)
	r.unit.killed.Store(true)
	r.stopDaemon()
	r.unit.killed.Store(false)
	r.unit.disk.RestorePower(keepUnsynced)
}

func (r *Rig) devices() daemon.Devices {
	devices := daemon.Devices{
		GPIO: &r.car.wiring, CAN: r.car.bus.Open, Power: r.car.battery.Read,
		Disk: &r.unit.disk, Clock: r.unit.clock,
		Modem: func(sound audio.Modem) audio.Modem { return panickyModem{sound, &r.unit.modemPanics} },
	}
	if r.ip != nil {
		devices.Network = sockets{r.ip, &r.unit.killed}
	}
	openPCM := r.ports.connect(&devices)
	devices.Audio = func(spec device.Spec, direction device.Direction) (io.ReadWriteCloser, error) {
		if spec.Name == r.ports.path(pcmPort) {
			return openPCM()
		}
		return r.car.cabin.Open(spec, direction)
	}
	return devices
}

type panickyModem struct {
	audio.Modem
	panics *atomic.Bool
}

func (m panickyModem) Process(in, out *modem.Frame) modem.Event {
	if m.panics.Load() {
		panic("a fault injected by the rig")
	}
	return m.Modem.Process(in, out)
}

func (r *Rig) noteEvent(e control.Event) {
	fields := Fields{
		"kind": e.Kind.String(), "reason": e.Reason, "id": strconv.Itoa(int(e.MessageID)), "part": string(e.Part),
		"medium": string(e.Medium), "state": string(e.State), "text": e.Text, "wait": decimal(e.WaitSeconds, 1),
	}
	if e.Via != nil {
		fields["via"] = e.Via.String()
	}
	r.note(Daemon, string(e.Name), e.String(), fields)
}

// followExternal passes on the events of an external daemon whenever it is there.
func (r *Rig) followExternal() {
	const retry = 50 * time.Millisecond
	client := control.NewClient(r.ports.path(controlSocket))
	for ; r.ctx.Err() == nil; time.Sleep(retry) {
		events, err := client.Events(r.ctx)
		if err != nil {
			continue
		}
		r.note(Daemon, "attached", "an external daemon is running", nil)
		for event := range events {
			r.noteEvent(event)
		}
		r.note(Daemon, "detached", "the external daemon has gone", nil)
	}
}
