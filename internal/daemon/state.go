package daemon

import (
	"context"
	"errors"
	"time"

	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/ivs"
)

// loadPatience is how long a hung disk may hold up the start.
const loadPatience = 2 * time.Second

// state is what the store holds.
type state struct {
	Calls ivs.Snapshot `json:"calls"`
	Lines gpio.Memory  `json:"lines"`
}

func (d *Daemon) newStore() *store.Store[state] {
	config, devices := d.plan.store, d.options.Devices
	config.Disk = devices.Disk
	if devices.Clock != nil {
		config.Clock = devices.Clock.Now
	}
	return store.New[state](config, d.health(partStore))
}

func (d *Daemon) runStore(ctx context.Context) {
	if err := d.store.Run(ctx); err != nil {
		d.log.Warn("the last state was not saved", "error", err)
	}
}

// resume carries on from the store. Without it the daemon starts afresh.
func (d *Daemon) resume(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, loadPatience)
	defer cancel()
	loaded, err := d.store.Load(ctx)
	saved := loaded.Value
	d.lines = d.newLines(gpio.Previous{Memory: saved.Lines, Age: loaded.Elapsed, AgeKnown: loaded.ElapsedKnown})
	if loaded.Elapsed < d.plan.gpio.Airbag.RestartWindow { // or else saving again would make it look fresh
		d.lineMemory = saved.Lines
	}
	// Straight to the machine: its first Standby must already know of T9 and T10.
	d.carryOut(d.machine.Handle(time.Now(), ivs.Resume{
		Snapshot: saved.Calls, Downtime: loaded.Elapsed, DowntimeKnown: loaded.ElapsedKnown, Rebooted: loaded.Rebooted, Frozen: loaded.Frozen,
	}))
	if err != nil && !errors.Is(err, store.ErrMissing) {
		d.setFault(partStore, err)
	}
	if errors.Is(err, store.ErrCorrupt) || errors.Is(err, store.ErrNewerFormat) {
		d.saveNow() // it may hold a record that nobody could erase in time
	}
}

func (d *Daemon) save(order ivs.Save) {
	if value := (state{Calls: order.Snapshot, Lines: d.lineMemory}); order.Erases {
		d.store.SaveErasing(value)
	} else {
		d.store.Save(value)
	}
}

// saveNow takes a fresh snapshot, because the store dates whatever it is given.
func (d *Daemon) saveNow() {
	d.handle(ivs.Tick{})
	d.save(ivs.Save{Snapshot: d.machine.Snapshot()})
}

func (d *Daemon) remember(memory gpio.Memory) {
	d.lineMemory = memory
	d.saveNow()
}
