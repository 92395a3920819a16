package console

import (
	"context"
	"sync/atomic"

	"github.com/ecall/ecall/internal/bench/module"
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
	run    atomic.Pointer[run]
	closed atomic.Bool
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
func (b *Bench) Close() {
	b.closed.Store(true)
	b.run.Load().rig.Close()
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
	if err != nil {
		return err
	}
	b.run.Swap(next).rig.Close()
	if b.closed.Load() { // in the meantime
		next.rig.Close()
	}
	return nil
}
