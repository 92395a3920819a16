package device

import (
	"cmp"
	"errors"
	"io"
	"sync"
	"time"
)

// ErrUnplugged is what an unplugged Fake fails with.
var ErrUnplugged = errors.New("the device is unplugged")

// Fake is a device in memory with a clock of its own. It has no goroutine and
// waits only on channels and timers, so it suits virtual time. Set its fields
// before the first Open.
type Fake struct {
	Capture  func(samples []int16) // fills each burst, which starts silent; may be nil
	Play     func(samples []int16) // gets each write, and must not keep it; may be nil
	Burst    time.Duration         // how much it captures at a time; 20 ms if 0
	DriftPPM int                   // how much faster than nominal its clock runs

	mu        sync.Mutex
	unplugged bool
	stalled   Direction
	changed   chan struct{}
}

// Open is an Opener. As with real devices, writing to a serial one returns at
// once, and writing to any other takes as long as the samples last.
func (f *Fake) Open(spec Spec, _ Direction) (io.ReadWriteCloser, error) {
	if unplugged, _, _ := f.state(); unplugged {
		return nil, ErrUnplugged
	}
	burst := cmp.Or(f.Burst, 20*time.Millisecond)
	return newFakeStream(f, spec, int(burst*time.Duration(spec.SampleRate())/time.Second)), nil
}

// Unplug makes opening, reading and writing fail, or work again.
func (f *Fake) Unplug(unplugged bool) { f.change(func() { f.unplugged = unplugged }) }

// Stall makes the given directions block; Stall(0) frees them. What would have
// been captured meanwhile is lost.
func (f *Fake) Stall(directions Direction) { f.change(func() { f.stalled = directions }) }

func (f *Fake) change(apply func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	apply()
	if f.changed != nil {
		close(f.changed)
		f.changed = nil
	}
}

func (f *Fake) state() (unplugged bool, stalled Direction, changed <-chan struct{}) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.changed == nil {
		f.changed = make(chan struct{})
	}
	return f.unplugged, f.stalled, f.changed
}
