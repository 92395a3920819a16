package memnet

import (
	"net"
	"os"
	"sync"
	"time"
)

// endpoint is what sockets and connections share: deadlines, closing and
// waiting. The fabric's mutex guards it.
type endpoint struct {
	*fabric
	changed                     *sync.Cond
	closed                      bool
	readDeadline, writeDeadline time.Time
}

func (f *fabric) newEndpoint() endpoint {
	return endpoint{fabric: f, changed: sync.NewCond(&f.mu)}
}

func (e *endpoint) usable(deadline time.Time) error {
	switch {
	case e.closed:
		return net.ErrClosed
	case !deadline.IsZero() && !time.Now().Before(deadline):
		return os.ErrDeadlineExceeded
	}
	return nil
}

// wait releases the mutex until something changes or one of the times comes.
// A zero time never does.
func (e *endpoint) wait(times ...time.Time) {
	var first time.Time
	for _, at := range times {
		if !at.IsZero() && (first.IsZero() || at.Before(first)) {
			first = at
		}
	}
	if !first.IsZero() {
		defer time.AfterFunc(time.Until(first), e.wake).Stop()
	}
	e.changed.Wait()
}

// waitForPath is wait, but also ends when the conditions change.
func (e *endpoint) waitForPath(deadline time.Time) {
	e.stalled[e.changed] = struct{}{}
	e.wait(deadline)
}

func (e *endpoint) wake() { e.update(func() {}) }

func (e *endpoint) update(change func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change()
	e.changed.Broadcast()
}

// shut closes the endpoint, and runs release under the mutex the first time.
func (e *endpoint) shut(release func()) error {
	err := net.ErrClosed
	e.update(func() {
		if !e.closed {
			e.closed, err = true, nil
			release()
		}
	})
	return err
}

func (e *endpoint) SetDeadline(at time.Time) error {
	e.update(func() { e.readDeadline, e.writeDeadline = at, at })
	return nil
}

func (e *endpoint) SetReadDeadline(at time.Time) error {
	e.update(func() { e.readDeadline = at })
	return nil
}

func (e *endpoint) SetWriteDeadline(at time.Time) error {
	e.update(func() { e.writeDeadline = at })
	return nil
}
