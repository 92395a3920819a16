// Package gnss follows a satellite receiver, by NMEA on a serial port or through
// gpsd, and says where the vehicle is and what time it is.
package gnss

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/edge"
)

const longestRetry = 10 * time.Second

var errSilent = errors.New("the receiver sends nothing valid")

// Receiver holds the latest fix. Its methods other than Run never block.
type Receiver struct {
	config Config
	health edge.Health

	mu      sync.Mutex
	tracker tracker
}

// New opens nothing until Run. health gets an error while the receiver cannot be
// heard, and nil when it can. Having no fix, as in a tunnel, is not a fault.
func New(config Config, health func(error)) *Receiver {
	if config.SystemClock == nil {
		config.SystemClock = time.Now
	}
	return &Receiver{config: config, health: edge.Health{Notify: health}, tracker: newTracker(config)}
}

// Fix returns the best that is known now.
func (r *Receiver) Fix() Fix {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tracker.fix(time.Now())
}

// UTC returns the system clock if it is set and GNSS does not contradict it, else
// GNSS time carried forward, else the zero time.
func (r *Receiver) UTC() time.Time {
	system := r.config.SystemClock()
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tracker.bestUTC(system, time.Now())
}

// Run reads the source, reopening it after any failure, until ctx ends. It
// returns at once if there is no source.
func (r *Receiver) Run(ctx context.Context) {
	s, err := r.config.source()
	if err != nil {
		r.health.Report(err)
	}
	if s.open == nil {
		return
	}
	edge.Keep(ctx, longestRetry, func(ctx context.Context) error { return r.listen(ctx, s) }, r.health.Report)
}

func (r *Receiver) listen(ctx context.Context, s source) error {
	port, err := s.open(ctx)
	if err != nil {
		return fmt.Errorf("cannot reach the receiver: %w", err)
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	defer edge.CloseWhenDone(ctx, port)()
	silence := time.AfterFunc(r.config.Silence, func() { giveUp(errSilent) })
	defer silence.Stop()

	if s.greeting != "" {
		_, err = io.WriteString(port, s.greeting)
	}
	if err == nil {
		err = readLines(port, s.maxLine, func(line []byte) {
			if message, ok := s.parse(line); ok {
				silence.Reset(r.config.Silence)
				r.take(message)
				r.health.Report(nil)
			}
		})
	}
	// Without the local port number, one fault reads the same at each attempt.
	if socket, ok := errors.AsType[*net.OpError](err); ok {
		err = socket.Err
	}
	return cmp.Or(context.Cause(ctx), fmt.Errorf("lost the receiver: %w", err))
}

func (r *Receiver) take(message report) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.tracker.take(message, time.Now())
}
