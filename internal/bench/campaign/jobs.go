package campaign

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A job is a piece of work that shares nothing with the others.
type job func(context.Context) error

// runJobs stops at the first error.
func runJobs(ctx context.Context, jobs []job, progress func(done, total int)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	finished := make(chan struct{})
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(jobs) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := jobs[i](ctx); err != nil {
					fail(err)
					return
				}
				finished <- struct{}{}
			}
		})
	}
	go func() {
		workers.Wait()
		close(finished)
	}()
	done := 0
	for range finished {
		if done++; progress != nil {
			progress(done, len(jobs))
		}
	}
	return context.Cause(ctx)
}
