package module

import "sync"

// Wire returns two far ends that are joined: what one hears, the other says.
// Answer one module's call with one and ring a second module with the other.
func Wire() (FarEnd, FarEnd) {
	a, b := new(frameQueue), new(frameQueue)
	return wireEnd{a, b}, wireEnd{b, a}
}

type wireEnd struct{ out, in *frameQueue }

func (w wireEnd) Exchange(heard, spoken *frame) {
	w.out.put(heard)
	w.in.take(spoken)
}

// frameQueue joins two 20 ms clocks. It keeps a frame in hand, so that it does
// not matter which of them ticks first.
type frameQueue struct {
	mu      sync.Mutex
	frames  []frame
	flowing bool
}

func (q *frameQueue) put(f *frame) {
	const longest = 25
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.frames) == longest {
		q.frames = q.frames[:copy(q.frames, q.frames[1:])]
	}
	q.frames = append(q.frames, *f)
}

func (q *frameQueue) take(f *frame) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.flowing = len(q.frames) > 1 || q.flowing && len(q.frames) > 0; !q.flowing {
		*f = frame{}
		return
	}
	*f = q.frames[0]
	q.frames = q.frames[:copy(q.frames, q.frames[1:])]
}
