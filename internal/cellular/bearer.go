// Package cellular makes a cellular module into a bearer for the call rules:
// it carries out their actions in AT commands, and reports facts as events.
//
// One goroutine does all of it, one command at a time. Between any two
// commands it turns to the most urgent job, and a dial is more urgent than all.
package cellular

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/ivs"
)

// Config describes a module and where its news goes. The callbacks are called
// from the goroutine of [Bearer.Run], and must not block.
type Config struct {
	// Open opens the AT port. Close must wake a blocked Read or Write.
	Open    func() (io.ReadWriteCloser, error)
	Profile profile.Profile // the generic one if left out
	// Live allows emergency calls.
	Live bool
	PIN  sim.PIN
	// ModuleModem hands the MSD to the module's own in-band modem. A call for
	// which the module does not take it is connected for the host's modem.
	ModuleModem bool

	Emit   func(ivs.Event)
	Health func(Health) // optional; called at each change
	Trace  at.Trace     // optional
	Logger *slog.Logger // optional
}

// Bearer drives one module.
type Bearer struct {
	config Config
	log    *slog.Logger

	mu      sync.Mutex
	mailbox []ivs.Action
	wake    chan struct{}

	// The rest belongs to Run, and outlasts any one opening of the port.
	calls       []*call
	discovered  uint32
	standby     ivs.Standby
	standbyTold bool
	wishChanged time.Time // when a Standby or a Dial last bore on the registration
	dialTimeout time.Duration
	portLost    time.Time // zero while the port opens
	hasRested   bool      // we have told the module to deregister
	wrongPIN    bool
	ready       bool
	facts
}

// New returns a bearer that does nothing until it is run.
func New(config Config) *Bearer {
	if len(config.Profile.HangUp) == 0 {
		config.Profile, _ = profile.Load(profile.Generic) // built in, so it cannot fail
	}
	return &Bearer{
		config:      config,
		log:         cmp.Or(config.Logger, slog.New(slog.DiscardHandler)),
		wake:        make(chan struct{}, 1),
		dialTimeout: config.Profile.Dial.Timeout.Duration,
	}
}

// Do queues an action. It never blocks, and ignores what is not for a module.
func (b *Bearer) Do(action ivs.Action) {
	b.mu.Lock()
	b.mailbox = append(b.mailbox, action)
	b.mu.Unlock()
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

// Run drives the module until ctx ends. It leaves any call up, for the next
// process to take over.
func (b *Bearer) Run(ctx context.Context) {
	backoff := edge.Backoff{Longest: longestReopenPause}
	for {
		began := time.Now()
		err := b.usePort(ctx)
		if ctx.Err() != nil {
			return
		}
		b.wentDown(err)
		if time.Since(began) > steadyAfter {
			backoff.Reset()
		}
		if !b.pause(ctx, backoff.Next()) {
			return
		}
	}
}

func (b *Bearer) usePort(ctx context.Context) error {
	port, err := b.config.Open()
	if err != nil {
		b.portLost = cmp.Or(b.portLost, time.Now())
		return fmt.Errorf("cannot open the AT port: %w", err)
	}
	b.portLost = time.Time{}
	s := newSession(ctx, b, port)
	defer s.conn.Close()
	for {
		if err := s.run(); !errors.Is(err, at.ErrRestarted) {
			return err
		}
		b.health.Restarts++
		b.wentDown(at.ErrRestarted)
		if !b.pause(ctx, pauseAfterBanner) {
			return ctx.Err()
		}
	}
}

func (b *Bearer) wentDown(err error) {
	if problem := err.Error(); problem != b.health.Problem {
		b.log.Warn("cellular module is out of service", "cause", problem)
		b.health.Problem = problem
	}
	b.health.Responding = false
	b.publishHealth()
	b.setReady(false)
	b.setNetwork(ivs.Network{Country: b.network.Country})
	b.doubtCalls()
	b.endHopelessCalls()
}

// pause waits while the module is away. It is false if ctx ended.
func (b *Bearer) pause(ctx context.Context, length time.Duration) bool {
	timer := time.NewTimer(length)
	defer timer.Stop()
	for {
		select {
		case <-b.wake:
			b.endHopelessCalls()
		case <-timer.C:
			return true
		case <-ctx.Done():
			return false
		}
	}
}

func (b *Bearer) setReady(ready bool) {
	if b.ready != ready {
		b.ready = ready
		b.config.Emit(ivs.Ready{Bearer: ivs.Circuit, Ready: ready})
	}
}
