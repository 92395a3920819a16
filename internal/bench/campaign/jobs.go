package campaign

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// A job is a piece of work that shares nothing with the others.
type job struct {
	seconds int // of audio, roughly: its share of the progress
	run     func(context.Context) error
}

// runJobs stops at the first error.
func runJobs(ctx context.Context, jobs []job, progress func(percent int)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var next atomic.Int64
	var workers sync.WaitGroup
	finished := make(chan int)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(jobs) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := jobs[i].run(ctx); err != nil {
					fail(err)
					return
				}
				finished <- jobs[i].seconds
			}
		})
	}
	go func() {
		workers.Wait()
		close(finished)
	}()
	var done, total int64
	for _, j := range jobs {
		total += int64(j.seconds)
	}
	for seconds := range finished {
		if done += int64(seconds); progress != nil {
			progress(int(100 * done / total))
		}
	}
	return context.Cause(ctx)
}
