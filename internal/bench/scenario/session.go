package scenario

import (
	"context"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/virtual"
)

const (
	// patience is how long an expectation with no "within" waits.
	patience = time.Minute
	// stepPatience is for a step that takes time, such as sending a file.
	stepPatience = 10 * time.Minute
	// A wait is cut into naps, since virtual time would stand still for anything
	// that waited on the real world's context.
	longestNap = 10 * time.Second
)

// session is one run of a scenario, inside virtual time.
type session struct {
	ctx      context.Context
	rig      *rig.Rig
	timeline rig.Timeline
	log      logBuffer

	line Line
	// The mark is the last step or the last entry that was expected. Things that
	// happen in one instant have no order, so it is a time and not an index.
	mark      time.Duration
	markIndex int // nothing before it counts
	taken     map[int]bool
	bans      []ban
}

func (s *session) play(script []Line) *Failure {
	for _, s.line = range script {
		if s.line.do == nil {
			continue
		}
		virtual.Settle()
		failure := s.line.do(s)
		virtual.Settle()
		if broken := s.brokenBan(); broken != nil {
			return broken // it came first, and may be the cause
		}
		if failure != nil {
			return failure
		}
	}
	return nil
}

func (s *session) fail(expected string, seen ...string) *Failure {
	return &Failure{Line: s.line.Number, At: s.rig.Now(), Expected: expected, Seen: seen}
}

func (s *session) step(step rig.Step, works bool) *Failure {
	s.mark, s.markIndex = s.rig.Now(), len(s.timeline.Entries())
	done := make(chan error, 1)
	go func() { done <- step(s.rig) }()
	select {
	case err := <-done:
		if works && err != nil {
			return s.fail("the step works", err.Error())
		} else if !works && err == nil {
			return s.fail("the step fails", "it worked")
		}
		return nil
	case <-time.After(stepPatience):
		return s.fail("the step ends", fmt.Sprintf("it had not after %s", stepPatience))
	}
}

func (s *session) sleep(length time.Duration) *Failure {
	_, _, failure := s.await(s.rig.Now()+length, nil)
	return failure
}

// await lets time pass until an entry since the mark is wanted, or the deadline.
// Without a test it only waits. The index is -1 if none came.
func (s *session) await(deadline time.Duration, wanted func(int, rig.Entry) bool) (rig.Entry, int, *Failure) {
	for next := s.markIndex; ; {
		virtual.Settle()
		entries := s.timeline.Entries()
		for ; next < len(entries) && wanted != nil; next++ {
			if e := entries[next]; e.At >= s.mark && e.At <= deadline && wanted(next, e) {
				return e, next, nil
			}
		}
		left := deadline - s.rig.Now()
		if failure := s.overrun(len(entries)); failure != nil || left <= 0 {
			return rig.Entry{}, -1, failure
		}
		ctx, cancel := context.WithTimeout(context.Background(), min(left, longestNap))
		_, _, _ = s.timeline.Await(ctx, len(entries), func(rig.Entry) bool { return wanted != nil }) // the loop looks again
		cancel()
	}
}

func (s *session) overrun(entries int) *Failure {
	const expected = "the run keeps within its limits"
	switch {
	case s.ctx.Err() != nil:
		return s.fail(expected, context.Cause(s.ctx).Error())
	case s.rig.Now() > maxVirtualTime:
		return s.fail(expected, fmt.Sprintf("over %s of virtual time", maxVirtualTime))
	case entries > maxEntries:
		return s.fail(expected, fmt.Sprintf("over %d entries", maxEntries))
	case len(s.log.String()) > maxLogBytes:
		return s.fail(expected, fmt.Sprintf("over %d bytes of log", maxLogBytes))
	}
	return nil
}

func seconds(at time.Duration) string { return fmt.Sprintf("%.3f s", at.Seconds()) }
