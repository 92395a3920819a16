// Package rig is a whole simulated world for the daemon: the car's wiring, cabin
// and satellite receiver, a cellular module, the voice channel, and a PSAP that
// answers in-band and over SIP.
//
// In memory it runs in virtual or real time. On ptys it runs in real time, and
// can serve an ecalld that is started separately. It is driven by lines of text
// (see [ParseStep]) and tells what it sees as a timeline of [Entry] values.
package rig

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/bench/track"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/modem"
)

// Config describes a rig. The zero value is one in memory, with a generic module.
type Config struct {
	// Dir, if set, gets ptys and the daemon's control socket, and SIP uses real
	// sockets on loopback.
	Dir string
	// External leaves the daemon to be started separately, with [Rig.Settings].
	// It needs Dir.
	External bool

	Personality module.Personality
	// Wideband gives the module 16 kHz PCM.
	Wideband bool
	// Transport, if set, adds the SIP PSAP.
	Transport sipua.Transport
	// FilesDir, if set, takes the files that the SIP PSAP receives.
	FilesDir string
	// Scratch, if set, is an empty directory for what a daemon can only be given
	// as a file: a camera, a screen, a folder for files, the PSAP's certificate.
	Scratch string
	// Journey, if set, is where the car starts and how it moves.
	Journey *track.Motion
	// Settings are added to the daemon's, or replace them.
	Settings Settings
	// Tables are the PSAP's; the bench tables by default.
	Tables *modem.Tables
	// Clock is the time of day at the start; the present by default.
	Clock time.Time

	// Observe gets each entry, one at a time and in order. Like Tap it must not
	// block or call the rig.
	Observe func(Entry)
	// Tap gets each 20 ms of a call as it arrives: the uplink at the PSAP, and
	// the downlink at the vehicle.
	Tap func(at time.Duration, uplink, downlink *modem.Frame)
	// Log gets the built-in daemon's log.
	Log io.Writer
}

// Rig is a running world. Its methods are safe from any goroutine.
type Rig struct {
	config  Config
	started time.Time
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	ports  ports
	module *module.Module
	sip    *sippsap.PSAP   // nil without a Transport
	ip     *memnet.Network // nil on real sockets
	car    *car
	unit   unit

	// tapped is the newest line with audio: a PSAP holds on to one whose path has died.
	tapped  atomic.Pointer[line]
	telling sync.Mutex // keeps the timeline in order

	mu          sync.Mutex
	channel     channel.Config
	manner      psap.Manner
	reception   reception
	answerAfter time.Duration
	line        *line // the call that is up, or being set up
	moduleState module.State
	conditions  memnet.Conditions
	changed     Settings // by steps
}

// DefaultChannel is a fair mobile voice path.
func DefaultChannel() channel.Config {
	return channel.Config{RoundTrip: 200 * time.Millisecond, Codec: "g711a", NoiseDB: -60}
}

// Start starts the world, but not the daemon: that is the step "daemon start".
func Start(config Config) (*Rig, error) {
	if config.External && config.Dir == "" {
		return nil, errors.New("a daemon outside the rig needs ptys")
	}
	if config.Tables == nil {
		config.Tables = modem.BenchTables()
	}
	r := &Rig{
		config: config, started: time.Now(), ports: ports{dir: config.Dir},
		channel: DefaultChannel(), manner: psap.Reference, answerAfter: time.Second, changed: Settings{},
	}
	r.config.Clock = cmp.Or(config.Clock, r.started)
	r.ctx, r.stop = context.WithCancel(context.Background())
	r.car = newCar(r)
	r.unit.init(r.config.Clock)
	for _, start := range []func() error{r.startModule, r.startSIP, r.equip, r.car.start} {
		if err := start(); err != nil {
			r.Close()
			return nil, err
		}
	}
	if config.External {
		r.running.Go(r.followExternal)
	}
	return r, nil
}

// Close stops the built-in daemon and the world.
func (r *Rig) Close() {
	r.stopDaemon()
	r.stop()
	r.running.Wait()
}

// Now is the time since the rig started.
func (r *Rig) Now() time.Duration { return time.Since(r.started) }

// after does something later, unless the rig is closed first.
func (r *Rig) after(delay time.Duration, do func()) {
	r.running.Go(func() {
		select {
		case <-time.After(delay):
			do()
		case <-r.ctx.Done():
		}
	})
}

func (r *Rig) tell(entry Entry) {
	if r.config.Observe == nil {
		return
	}
	r.telling.Lock()
	defer r.telling.Unlock()
	entry.At = r.Now()
	r.config.Observe(entry)
}

func (r *Rig) note(source Source, name, text string, fields Fields) {
	r.tell(Entry{Source: source, Name: name, Text: text, Fields: fields})
}

func (r *Rig) locked(do func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	do()
}
