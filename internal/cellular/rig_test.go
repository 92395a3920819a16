package cellular_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/ivs"
)

const testNumber = "+441632960100" // the default card's

var personalities = []module.Personality{module.Generic, module.Quectel, module.SIMCom, module.Telit, module.UBlox}

// rig is a bearer on a simulated module, with the test as network and call rules.
type rig struct {
	t       *testing.T
	module  *module.Module
	config  cellular.Config
	bearer  *cellular.Bearer
	stop    func()
	pcm     module.MemoryPort
	serial  uint32
	patient time.Duration

	mu         sync.Mutex
	events     []ivs.Event // not yet taken
	setups     []*module.Call
	endings    []module.Ending
	commands   []string
	transcript []string
	health     cellular.Health
}

// bubble runs a test in virtual time, on a module that has had the controls.
func bubble(t *testing.T, personality module.Personality, test func(*rig), controls ...string) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		r := &rig{t: t, patient: time.Minute, stop: func() {}}
		var port module.MemoryPort
		var err error
		r.module, err = module.New(module.Config{
			Personality: personality, AT: &port, PCM: &r.pcm, Network: r,
			Observer: module.Observer{
				Command: func(line string) { r.record("> "+line, func() { r.commands = append(r.commands, line) }) },
				Reply:   func(line string) { r.record("< "+line, func() {}) },
			},
		})
		require.NoError(t, err)
		r.config = cellular.Config{
			Open: port.Open, Live: true,
			Emit:   func(e ivs.Event) { r.record(fmt.Sprintf("%T%+[1]v", e), func() { r.events = append(r.events, e) }) },
			Health: func(h cellular.Health) { r.record("health", func() { r.health = h }) },
		}
		r.config.Profile, err = profile.Load(personality.String())
		require.NoError(t, err)
		defer background(r.module.Run)()
		defer func() {
			r.stop()
			if t.Failed() {
				t.Log("\n" + strings.Join(r.transcript[max(0, len(r.transcript)-70):], "\n"))
			}
		}()
		r.control(controls...)
		test(r)
		require.Zero(t, r.module.State().HostResets)
	})
}

func background(run func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { run(ctx) })
	return func() {
		cancel()
		running.Wait()
	}
}

func (r *rig) record(line string, change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.transcript = append(r.transcript, time.Now().Format("15:04:05.000 ")+line)
	change()
}

func (r *rig) Setup(c *module.Call)  { r.record("setup", func() { r.setups = append(r.setups, c) }) }
func (r *rig) Answered(*module.Call) {}
func (r *rig) Ended(_ *module.Call, e module.Ending) {
	r.record("cleared", func() { r.endings = append(r.endings, e) })
}

func (r *rig) control(controls ...string) {
	for _, text := range controls {
		control, err := module.ParseControl(text)
		require.NoError(r.t, err)
		control(r.module)
	}
	synctest.Wait()
}

// launch starts a bearer, in place of any earlier one.
func (r *rig) launch() {
	r.stop()
	r.events = nil
	r.bearer = cellular.New(r.config)
	r.stop = background(r.bearer.Run)
}

// start launches a bearer and lets it learn about the card and the network.
func (r *rig) start() {
	r.launch()
	r.ready(true)
	r.pass(time.Second)
}

func (r *rig) pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (r *rig) until(what string, happened func() bool) {
	r.t.Helper()
	locked := func() bool {
		synctest.Wait()
		r.mu.Lock()
		defer r.mu.Unlock()
		return happened()
	}
	for limit := time.Now().Add(r.patient); !locked(); time.Sleep(10 * time.Millisecond) {
		require.True(r.t, time.Now().Before(limit), "waited in vain for %s", what)
	}
}

// next takes the first event of a type, waiting for one if need be.
func next[E ivs.Event](r *rig) (event E) {
	r.t.Helper()
	r.until(fmt.Sprintf("%T", event), func() bool {
		i := slices.IndexFunc(r.events, func(e ivs.Event) bool { _, is := e.(E); return is })
		if i >= 0 {
			event = r.events[i].(E)
			r.events = slices.Delete(r.events, i, i+1)
		}
		return i >= 0
	})
	return event
}

// all takes every event of a type that has come so far.
func all[E ivs.Event](r *rig) (events []E) {
	r.until("", func() bool {
		r.events = slices.DeleteFunc(r.events, func(e ivs.Event) bool {
			event, is := e.(E)
			if is {
				events = append(events, event)
			}
			return is
		})
		return true
	})
	return events
}

func last[E ivs.Event](r *rig) E {
	r.t.Helper()
	events := all[E](r)
	require.NotEmpty(r.t, events)
	return events[len(events)-1]
}

func (r *rig) ready(want bool) {
	r.t.Helper()
	require.Equal(r.t, want, next[ivs.Ready](r).Ready)
}

func (r *rig) dial(dial ivs.Dial) ivs.CallID {
	r.serial++
	dial.Call = ivs.CallID{Serial: r.serial}
	r.bearer.Do(dial)
	return dial.Call
}

func (r *rig) setup() (call *module.Call) {
	r.t.Helper()
	r.until("a set-up", func() bool {
		if len(r.setups) > 0 {
			call, r.setups = r.setups[0], r.setups[1:]
		}
		return call != nil
	})
	return call
}

// talk dials, and has the far end answer after two seconds.
func (r *rig) talk(dial ivs.Dial, far module.FarEnd) (ivs.CallID, *module.Call) {
	r.t.Helper()
	id := r.dial(dial)
	call := r.setup()
	call.Alert()
	r.pass(2 * time.Second)
	call.Answer(far)
	require.Equal(r.t, id, next[ivs.Connected](r).Call)
	return id, call
}

func (r *rig) ended(id ivs.CallID, cause ivs.Cause) {
	r.t.Helper()
	require.Equal(r.t, ivs.Ended{Call: id, Cause: cause}, next[ivs.Ended](r))
}

func (r *rig) sent(prefix string) (commands []string) {
	r.until("", func() bool {
		commands = slices.DeleteFunc(slices.Clone(r.commands), func(c string) bool { return !strings.HasPrefix(c, prefix) })
		return true
	})
	return commands
}

func (r *rig) lastHealth() (health cellular.Health) {
	r.until("", func() bool { health = r.health; return true })
	return health
}

func forEach[T any](t *testing.T, values []T, test func(*testing.T, T)) {
	for _, value := range values {
		t.Run(fmt.Sprint(value), func(t *testing.T) { test(t, value) })
	}
}

var crash = ivs.Dial{Kind: ivs.Automatic}
