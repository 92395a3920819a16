package audio

import (
	"context"
	"time"
)

// stallAfter is how long a stream may be silent before the host's clock stands
// in for it. Modules deliver up to 100 ms at a time.
const stallAfter = 160 * time.Millisecond

// longestBurst is the most that a stream is learnt to deliver at a time.
const longestBurst = 400 * time.Millisecond

// standbyClock ticks every frame, but only while the stream that it backs is stalled.
type standbyClock struct {
	*time.Timer
	pace pacer
	// patience starts as stallAfter, and grows for a stream with longer gaps: each
	// frame made up in a gap would shift the signal that the modem is receiving.
	patience time.Duration
	fedAt    time.Time
}

func newStandbyClock() *standbyClock {
	return &standbyClock{
		Timer: time.NewTimer(stallAfter), pace: pacer{period: framePeriod, slack: stallAfter},
		patience: stallAfter, fedAt: time.Now(),
	}
}

// fed notes a frame from the stream.
func (c *standbyClock) fed() {
	const margin = 3 * framePeriod
	now := time.Now()
	if gap := now.Sub(c.fedAt); gap <= longestBurst {
		c.patience = max(c.patience, gap+margin)
	}
	c.pace.next, c.fedAt = time.Time{}, now
	c.Reset(c.patience)
}

// ticked must follow each receive from C.
func (c *standbyClock) ticked() {
	c.pace.take()
	c.Reset(c.pace.untilDue())
}

// pacer allows one frame a period. After a pause, slack's worth may follow at once.
type pacer struct {
	period, slack time.Duration
	next          time.Time // zero before the first frame
	timer         *time.Timer
}

// withCredit returns the pacer as it would be after a long pause.
func (p pacer) withCredit() pacer {
	p.next = time.Now().Add(-p.slack)
	return p
}

func (p *pacer) untilDue() time.Duration { return max(0, time.Until(p.next)) }

func (p *pacer) take() {
	now := time.Now()
	if p.next.IsZero() {
		p.next = now
	} else if now.Sub(p.next) > p.slack {
		p.next = now.Add(-p.slack)
	}
	p.next = p.next.Add(p.period)
}

// wait takes the next frame when it is due. It reports false if ctx ends first.
func (p *pacer) wait(ctx context.Context) bool {
	if delay := p.untilDue(); delay > 0 {
		if p.timer == nil {
			p.timer = time.NewTimer(delay)
		}
		p.timer.Reset(delay)
		select {
		case <-p.timer.C:
		case <-ctx.Done():
		}
	}
	p.take()
	return ctx.Err() == nil
}

func stoppedTimer() *time.Timer {
	timer := time.NewTimer(time.Hour)
	timer.Stop()
	return timer
}

// signal leaves a token in c unless it is full.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
