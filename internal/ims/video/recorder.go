package video

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"
)

const (
	recordQueue      = 128
	recordQueueBytes = 2 * maxPicture
	// drainTime is how long closing waits for a slow sink.
	drainTime = time.Second
)

// recorder stands between the network and a sink that may be slow.
type recorder struct {
	queue   chan []byte
	queued  atomic.Int32 // bytes
	written atomic.Uint32
	stopped atomic.Bool
	done    chan struct{}
}

func startRecorder(sink io.Writer, fail func(error)) *recorder {
	r := &recorder{queue: make(chan []byte, recordQueue), done: make(chan struct{})}
	go func() {
		defer close(r.done)
		for picture := range r.queue {
			if !r.stopped.Load() {
				if _, err := sink.Write(picture); err == nil {
					r.written.Add(1)
				} else if !r.stopped.Swap(true) {
					fail(fmt.Errorf("write received video: %w", err))
				}
			}
			r.queued.Add(-int32(len(picture)))
		}
	}()
	return r
}

// offer is for one goroutine. It returns false if there is no room.
func (r *recorder) offer(picture []byte) bool {
	if len(r.queue) == recordQueue || int(r.queued.Load())+len(picture) > recordQueueBytes {
		return false
	}
	r.queued.Add(int32(len(picture)))
	r.queue <- picture
	return true
}

func (r *recorder) close() {
	close(r.queue)
	select {
	case <-r.done:
	case <-time.After(drainTime):
		r.stopped.Store(true)
	}
}
