package edge

import (
	"context"
	"time"
)

const shortestPause = 250 * time.Millisecond

// Backoff gives pauses that double from 250 ms up to Longest.
type Backoff struct {
	Longest time.Duration

	pause time.Duration
}

// Next returns the pause to make after one more failure.
func (b *Backoff) Next() time.Duration {
	b.pause = min(max(2*b.pause, shortestPause), b.Longest)
	return b.pause
}

// Reset returns to the shortest pause.
func (b *Backoff) Reset() { b.pause = 0 }

// Keep runs session again and again until ctx ends, and gives failed the error
// that ended each. Sessions that fail in quick succession are spaced out.
func Keep(ctx context.Context, longestPause time.Duration, session func(context.Context) error, failed func(error)) {
	backoff := Backoff{Longest: longestPause}
	for ctx.Err() == nil {
		began := time.Now()
		err := session(ctx)
		if ctx.Err() != nil {
			return
		}
		failed(err)
		if time.Since(began) > longestPause {
			backoff.Reset()
		}
		select {
		case <-time.After(backoff.Next()):
		case <-ctx.Done():
		}
	}
}
