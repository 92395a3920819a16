// Package canbus reads the occupants, the crash data, the ignition and a crash
// trigger from SocketCAN. It never transmits.
package canbus

import (
	"context"
	"fmt"
	"io"
	"math"
	"sync"
	"time"

	"go.einride.tech/can"

	"github.com/ecall/ecall/internal/edge"
)

const (
	longestRetry = 10 * time.Second
	// judgeEvery is how often the health of a quiet bus is judged.
	judgeEvery = 5 * time.Second
)

// Callbacks are called one at a time, and must not block. All are needed.
type Callbacks struct {
	// Crash comes once for each crash. Its Data includes the triggering frame's.
	Crash func(Data)
	// Ignition gets the first state heard, and each change. A failed interface counts as on.
	Ignition func(on bool)
	// Health gets an error to raise a fault, and nil to clear it.
	Health func(error)
}

// Bus holds the latest value of each signal.
type Bus struct {
	config    Config
	bindings  []binding
	callbacks Callbacks
	health    edge.Health
	trigger   trigger
	// lastIgnition is the last value reported, or NaN.
	lastIgnition float64

	mu          sync.Mutex
	readings    map[role]reading
	ignitionOff bool
	quietSince  time.Time
}

// New opens nothing until Run. config must be valid.
func New(config Config, callbacks Callbacks) *Bus {
	return &Bus{
		config: config, bindings: config.bindings(), callbacks: callbacks,
		health:       edge.Health{Notify: callbacks.Health},
		trigger:      trigger{rearm: config.Rearm, isEvent: config.CrashIsEvent},
		lastIgnition: math.NaN(), readings: map[role]reading{},
	}
}

// SetIgnition passes on an ignition state that was learnt elsewhere, so that a bus
// that sleeps is no fault. It never blocks, and calls nothing back.
func (b *Bus) SetIgnition(on bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if on && b.ignitionOff {
		b.quietSince = time.Now()
	}
	b.ignitionOff = !on
}

// Run reads the bus, reopening it after any failure, until ctx ends. It returns
// at once if there is no bus.
func (b *Bus) Run(ctx context.Context) {
	if !b.config.hasBus() {
		return
	}
	edge.Keep(ctx, longestRetry, b.listen, func(err error) {
		b.health.Report(fmt.Errorf("cannot read the CAN bus %s: %w", b.config.Interface, err))
		if b.config.Ignition != nil {
			b.reportIgnition(1) // a stale "off" would cost a call that another trigger asks for
		}
	})
}

func (b *Bus) open(ctx context.Context) (io.ReadWriteCloser, error) {
	if b.config.Open != nil {
		return b.config.Open(ctx)
	}
	return openSocket(b.config.Interface, b.bindings)
}

func (b *Bus) listen(ctx context.Context) error {
	socket, err := b.open(ctx)
	if err != nil {
		return err
	}
	defer edge.CloseWhenDone(ctx, socket)()
	frames, failed := make(chan can.Frame), make(chan error)
	go func() {
		for {
			frame, err := readFrame(socket)
			if err != nil {
				failed <- err
				return
			}
			frames <- frame
		}
	}()

	b.trigger.listen(time.Now())
	defer func() { b.trigger.pause(time.Now()) }()
	b.mu.Lock()
	b.quietSince = time.Now()
	b.mu.Unlock()
	ticker := time.NewTicker(judgeEvery)
	defer ticker.Stop()
	for {
		select {
		case err := <-failed:
			return err
		case frame := <-frames:
			b.take(frame)
		case <-ticker.C:
		}
		b.health.Report(b.judge())
	}
}
