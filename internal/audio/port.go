package audio

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
)

const (
	firstReopen = 50 * time.Millisecond
	lastReopen  = time.Second
	// steadyAfter is how long a device must have lasted for the back-off to start afresh.
	steadyAfter = 2 * time.Second
	firstRetest = time.Second
)

// flows are the two ends of an open device; either may be nil.
type flows struct {
	sink   func(context.Context, *Frame)      // takes a captured frame
	source func(context.Context, *Frame) bool // waits for a frame to play; false once ctx ends
}

// duty makes the flows anew each time that the device is opened.
type duty func() flows

// port looks after one device: open while it has a duty, reopened when it
// fails, and otherwise closed but for a brief test now and then.
type port struct {
	spec      device.Spec
	direction device.Direction
	// The parts that answer for each direction; the same if there is only one.
	capturePart, playPart Part
	test                  duty
	config                *Config
	health                *health

	mu        sync.Mutex
	duty      duty
	interrupt context.CancelFunc
}

// assign replaces the duty, with nil for none. It does not wait for the device.
func (p *port) assign(d duty) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.duty = d
	if p.interrupt != nil {
		p.interrupt()
	}
}

func (p *port) run(ctx context.Context) {
	for first := true; ctx.Err() == nil; first = false {
		shift, interrupt := context.WithCancel(ctx)
		p.mu.Lock()
		d := p.duty
		p.interrupt = interrupt
		p.mu.Unlock()
		if d != nil {
			p.serve(shift, d)
		} else {
			p.idle(shift, first)
		}
		interrupt()
	}
}

func (p *port) serve(ctx context.Context, d duty) {
	for pause := firstReopen; ; pause = min(2*pause, lastReopen) {
		began := time.Now()
		p.use(ctx, d, false)
		if time.Since(began) > steadyAfter {
			pause = firstReopen
		}
		if !sleep(ctx, pause) {
			return
		}
	}
}

// idle tests a faulty device sooner, so that a module that was still starting is soon cleared.
func (p *port) idle(ctx context.Context, testNow bool) {
	if testNow {
		p.use(ctx, p.test, true)
	}
	interval := p.config.SelfTestInterval
	for retest := firstRetest; ; {
		pause := interval
		if p.health.isFaulty(p.capturePart) || p.health.isFaulty(p.playPart) {
			pause, retest = min(retest, interval), min(2*retest, interval)
		} else {
			retest = firstRetest
		}
		if !sleep(ctx, pause) {
			return
		}
		p.use(ctx, p.test, true)
	}
}

// use opens the device once, and returns when it fails, ctx ends or the test is decided.
func (p *port) use(ctx context.Context, d duty, testing bool) {
	stream, err := p.config.Open(p.spec, p.direction)
	if err == nil {
		err = (&session{port: p, stream: stream, testing: testing}).run(ctx, d())
	}
	if err != nil && ctx.Err() == nil {
		p.report(p.capturePart, err)
		p.report(p.playPart, err)
	}
}

func (p *port) report(part Part, err error) {
	if err != nil {
		err = fmt.Errorf("%s: %w", p.spec, err)
	}
	p.health.report(part, err)
}

func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
