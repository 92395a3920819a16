package daemon

import (
	"io"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"
)

const (
	logBacklog = 1024
	logFlush   = time.Second
)

// logQueue keeps a stalled journal or a full pipe from holding up a call: it
// drops lines rather than wait.
type logQueue struct {
	lines   chan []byte
	dropped atomic.Int64
}

func (q *logQueue) Write(line []byte) (int, error) {
	if !offer(q.lines, slices.Clone(line)) {
		q.dropped.Add(1)
	}
	return len(line), nil
}

// newLog returns a logger that never blocks, and a function that gives its
// last lines a moment to be written.
func (p *Plan) newLog(out io.Writer) (log *slog.Logger, flush func()) {
	logTo := func(w io.Writer) *slog.Logger {
		options := &slog.HandlerOptions{Level: p.logLevel}
		if p.logJSON {
			return slog.New(slog.NewJSONHandler(w, options))
		}
		return slog.New(slog.NewTextHandler(w, options))
	}
	queue, done := &logQueue{lines: make(chan []byte, logBacklog)}, make(chan struct{})
	go func() {
		defer close(done)
		for line := <-queue.lines; line != nil; line = <-queue.lines {
			_, _ = out.Write(line) // there is nowhere else to complain
			if dropped := queue.dropped.Swap(0); dropped > 0 {
				logTo(out).Warn("log lines were dropped", "count", dropped)
			}
		}
	}()
	return logTo(queue), func() {
		if offer(queue.lines, nil) {
			select {
			case <-done:
			case <-time.After(logFlush):
			}
		}
	}
}
