package sipua

import (
	"context"
	"log/slog"
	"runtime/debug"
	"sync"
	"time"
)

// Loop runs functions one at a time, in the order in which they were posted.
// All SIP state belongs to one Loop, so none of it needs a lock.
type Loop struct {
	log     *slog.Logger
	mu      sync.Mutex
	queue   []func()
	stopped bool
	wake    chan struct{}
	workers sync.WaitGroup
}

// NewLoop returns a Loop that keeps what is posted until it runs.
func NewLoop(log *slog.Logger) *Loop {
	return &Loop{log: log, wake: make(chan struct{}, 1)}
}

// Run serves the queue until ctx ends. It then calls stop, which must make
// every goroutine started by [Loop.Go] end, and waits for them.
func (l *Loop) Run(ctx context.Context, stop func()) {
	for {
		select {
		case <-l.wake:
			l.drain(false)
		case <-ctx.Done():
			l.drain(true)
			stop()
			l.workers.Wait()
			return
		}
	}
}

func (l *Loop) drain(last bool) {
	l.mu.Lock()
	queue := l.queue
	l.queue, l.stopped = nil, last
	l.mu.Unlock()
	for _, f := range queue {
		l.survive(f)
	}
}

// survive keeps a message that trips up the code from ending the process, and
// with it a call on this bearer or another.
func (l *Loop) survive(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			l.log.Error("panic in SIP signalling", "cause", cause, "stack", string(debug.Stack()))
		}
	}()
	f()
}

// Post queues f and returns at once. It reports false if the loop has
// stopped, in which case f never runs. Any goroutine may call it.
func (l *Loop) Post(f func()) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stopped {
		return false
	}
	l.queue = append(l.queue, f)
	select {
	case l.wake <- struct{}{}:
	default:
	}
	return true
}

// Call is like Post but waits for f, so that a flood stays in the socket's
// buffer and not in the queue. The loop itself must not use it.
func (l *Loop) Call(f func()) bool {
	ran := make(chan struct{})
	if !l.Post(func() { defer close(ran); f() }) {
		return false
	}
	<-ran
	return true
}

// Go starts a goroutine that [Loop.Run] waits for.
func (l *Loop) Go(f func()) { l.workers.Go(f) }

// Timer is a function waiting to run on a loop. The zero Timer is idle.
type Timer struct{ pending *time.Timer }

// After sets t to run f on the loop after d, in place of what it held.
func (l *Loop) After(t *Timer, d time.Duration, f func()) {
	t.Stop()
	var mine *time.Timer
	mine = time.AfterFunc(d, func() {
		l.Post(func() {
			if t.pending == mine {
				t.pending = nil
				f()
			}
		})
	})
	t.pending = mine
}

// Stop makes sure that the function does not run, even if it is already due.
func (t *Timer) Stop() {
	if t.pending != nil {
		t.pending.Stop()
		t.pending = nil
	}
}

// Running reports whether the function has yet to run.
func (t *Timer) Running() bool { return t.pending != nil }
