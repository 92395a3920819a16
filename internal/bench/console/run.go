package console

import (
	"fmt"
	"os"
	"strconv"
	"sync/atomic"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// run is the rig from one start to the next.
type run struct {
	deskWorld
	options Options
	rig     *rig.Rig
	ipDown  atomic.Bool
	// config is an external daemon's, and hash is how the daemon reports it.
	config, hash string
}

func startRun(options Options) (*run, error) {
	if err := options.checkConfigFile(); err != nil {
		return nil, err
	}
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
	r := &run{deskWorld: deskWorld{started.Office(), journal, options.Tables}, options: options, rig: started, config: configHeading + started.Settings().TOML()}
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
