package daemon

import "sync"

// inbox is the event loop's queue. It has no bound, because an edge must never
// wait and no news of a call may be lost; the loop never blocks, so it stays short.
type inbox struct {
	mu     sync.Mutex
	queued []func()
	filled chan struct{}
}

func newInbox() *inbox { return &inbox{filled: make(chan struct{}, 1)} }

func (i *inbox) post(job func()) {
	i.mu.Lock()
	i.queued = append(i.queued, job)
	i.mu.Unlock()
	offer(i.filled, struct{}{})
}

func (i *inbox) take() []func() {
	i.mu.Lock()
	defer i.mu.Unlock()
	jobs := i.queued
	i.queued = nil
	return jobs
}

// offer sends unless the channel is full, and reports whether it did.
func offer[T any](channel chan<- T, value T) bool {
	select {
	case channel <- value:
		return true
	default:
		return false
	}
}
