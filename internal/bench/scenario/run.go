package scenario

import (
	"context"
	"fmt"
	"iter"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/virtual"
)

// startOfDay is what the rig's clocks read as a run begins.
func startOfDay() time.Time { return time.Date(2026, time.May, 1, 12, 0, 0, 0, time.UTC) }

// RunAll runs scenarios on every core, and yields their results in order. It
// ends early if ctx does.
func RunAll(ctx context.Context, scenarios []*Scenario, inVirtualTime virtual.Runner) iter.Seq[Result] {
	return func(yield func(Result) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var workers sync.WaitGroup
		defer workers.Wait()
		defer cancel()
		results := make([]chan Result, len(scenarios))
		for i := range results {
			results[i] = make(chan Result, 1)
		}
		var next atomic.Int32
		for range runtime.GOMAXPROCS(0) {
			workers.Go(func() {
				for i := int(next.Add(1)) - 1; i < len(scenarios) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
					results[i] <- scenarios[i].Run(ctx, inVirtualTime)
				}
			})
		}
		for _, pending := range results {
			select {
			case result := <-pending:
				if ctx.Err() != nil || !yield(result) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}
}

// Run plays the scenario once.
func (s *Scenario) Run(ctx context.Context, inVirtualTime virtual.Runner) Result {
	const grace = 5 * time.Second
	began := time.Now()
	ctx, cancel := context.WithTimeoutCause(ctx, maxRealTime, fmt.Errorf("over %s of real time", maxRealTime))
	defer cancel()
	scratch, err := os.MkdirTemp("", "ecall-scenario-")
	if err != nil {
		return s.unfinished(err.Error())
	}
	defer os.RemoveAll(scratch)

	done := make(chan Result, 1)
	go func() {
		result := s.unfinished("it was abandoned")
		defer func() { done <- result }()
		var played Result
		err := inVirtualTime(func() { played = s.play(ctx, scratch) })
		if played.Scenario != nil {
			result = played
		}
		if err != nil && played.Failure == nil {
			result.Failure = &Failure{At: played.Lasted, Expected: "no panic, and nothing left running at the end", Seen: []string{err.Error()}}
		}
	}()
	var result Result
	select {
	case result = <-done:
	case <-time.After(maxRealTime + grace):
		result = s.unfinished("virtual time stands still: something spins, or waits while it holds a lock")
	}
	result.Took = time.Since(began)
	return result
}

func (s *Scenario) unfinished(why string) Result {
	return Result{Scenario: s, Failure: &Failure{Expected: "the run reaches its end", Seen: []string{why}}}
}

func (s *Scenario) play(ctx context.Context, scratch string) Result {
	run := &session{ctx: ctx, taken: map[int]bool{}}
	var audio tape
	config := s.setup
	config.Scratch, config.Clock = scratch, startOfDay()
	config.Tap, config.Log = audio.add, &run.log
	config.Observe = func(entry rig.Entry) {
		audio.observe(entry)
		run.timeline.Add(entry)
	}
	var err error
	if run.rig, err = rig.Start(config); err != nil {
		return s.unfinished(err.Error())
	}
	result := Result{Scenario: s, Failure: run.play(s.Script)}
	result.Entries, result.Lasted = run.timeline.Entries(), run.rig.Now()
	disk := run.diskText()
	run.rig.Close()
	result.Calls = audio.calls
	if broken := checkInvariants(run.timeline.Entries(), run.log.String(), disk+run.diskText()); broken != nil {
		result.Failure = broken // it is the graver
	}
	return result
}
