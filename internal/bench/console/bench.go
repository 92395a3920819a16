package console

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// Options describe a [Bench].
type Options struct {
	Bearer  ivs.Bearer
	Profile module.Personality
	Tables  *modem.Tables
	// TablesPath is where the daemon finds the same tables, or "bench".
	TablesPath string
	// ExternalDir, if set, gets the ports and configuration for an ecalld that
	// is started separately. Without it the rig and its daemon are in memory,
	// and open no device or socket.
	ExternalDir string
}

// Bench is the whole rig as a [World].
type Bench struct {
	run atomic.Pointer[run]

	mu     sync.Mutex // for a change of run
	closed bool
}

// run is the rig from one start to the next.
type run struct {
	deskWorld
	options Options
	rig     *rig.Rig
	ipDown  atomic.Bool
	// config is the daemon's, and hash is how the daemon reports it.
	config, hash string
}

// StartBench starts the rig.
func StartBench(options Options) (*Bench, error) {
	first, err := startRun(options)
	if err != nil {
		return nil, err
	}
	b := &Bench{}
	b.run.Store(first)
	return b, nil
}

// Config returns the file that an external daemon is to be given, and its text.
func (b *Bench) Config() (path, text string) {
	r := b.run.Load()
	return r.options.configFile(), r.config
}

// Close stops the rig.
func (b *Bench) Close() { b.swap(nil) }

// swap closes the run in hand, and puts next in its place if there is one.
func (b *Bench) swap(next *run) {
	b.mu.Lock()
	old := b.run.Load()
	if b.closed && next != nil {
		old = next
	} else if b.closed = next == nil; next != nil {
		b.run.Store(next)
	}
	b.mu.Unlock()
	old.rig.Close()
}

func (b *Bench) look(ctx context.Context) (scene, *Journal) { return b.run.Load().look(ctx) }

func (b *Bench) do(ctx context.Context, a action) error {
	current := b.run.Load()
	if a.Name != restart {
		return current.do(ctx, a)
	}
	options := current.options
	options.Bearer, options.Profile = a.Bearer, a.Profile
	next, err := startRun(options)
	if err == nil {
		b.swap(next)
	}
	return err
}

func (o Options) external() bool { return o.ExternalDir != "" }

func (o Options) configFile() string {
	if !o.external() {
		return ""
	}
	return filepath.Join(o.ExternalDir, "ecall.toml")
}

func startRun(options Options) (*run, error) {
	journal := NewJournal()
	world := rig.Config{
		Dir: options.ExternalDir, External: options.external(), Personality: options.Profile, Tables: options.Tables,
		Observe: journal.Add, Tap: journal.Tap,
		// The red button gets a cancel window, so that it can be tried.
		Settings: rig.Settings{"modem.tables": strconv.Quote(options.TablesPath), "timers.t1": `"3s"`},
	}
	if options.Bearer == ivs.Packet {
		world.Transport = sipua.TCP
	}
	started, err := rig.Start(world)
	if err != nil {
		return nil, err
	}
	r := &run{deskWorld: deskWorld{started.Office(), journal, options.Tables}, options: options, rig: started, config: started.Settings().TOML()}
	r.hash = config.Parse(options.configFile(), []byte(r.config)).Hash
	if options.external() {
		err = os.WriteFile(options.configFile(), []byte(r.config), 0o644)
	} else if err = r.setQuality(qualityOf(rig.DefaultChannel())); err == nil {
		err = started.Do("daemon start")
	}
	if err != nil {
		started.Close()
		return nil, fmt.Errorf("cannot set the daemon up: %w", err)
	}
	return r, nil
}
