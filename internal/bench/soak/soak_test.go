package soak

import (
	"context"
	"flag"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/ims/sipua"
)

var (
	calls     = flag.Int("calls", 24, "how many incidents to play in virtual time, after the warm-up")
	realCalls = flag.Int("real-calls", 8, "how many incidents to play on ptys and sockets, after the warm-up")
)

// world is a rig that forgets its timeline at each step, so as not to grow itself.
type world struct {
	*rig.Rig
	t        *testing.T
	timeline atomic.Pointer[rig.Timeline]
}

func start(t *testing.T, config rig.Config) *world {
	w := &world{t: t}
	w.timeline.Store(new(rig.Timeline))
	config.Transport, config.FilesDir = sipua.UDP, t.TempDir()
	config.Observe = func(entry rig.Entry) { w.timeline.Load().Add(entry) }
	var err error
	w.Rig, err = rig.Start(config)
	require.NoError(t, err)
	t.Cleanup(w.Close)
	w.play(1, []incident{{"start", []cue{
		do("network delay 50ms"), do("daemon start", rig.Is(rig.Daemon, "ready", "reason", "ims"), rig.Is(rig.Daemon, "ready", "reason", "cellular")),
	}}})
	return w
}

func (w *world) play(count int, incidents []incident) {
	for n := range count {
		in := incidents[n%len(incidents)]
		for _, c := range in.cues {
			timeline := new(rig.Timeline)
			w.timeline.Store(timeline)
			require.NoError(w.t, w.Do(c.step), "incident %d, %s: %s", n, in.name, c.step)
			for _, wanted := range c.until {
				ctx, cancel := context.WithTimeout(w.t.Context(), 2*time.Minute)
				_, _, err := timeline.Await(ctx, 0, wanted)
				cancel()
				require.NoError(w.t, err, "incident %d, %s: %s led only to %v", n, in.name, c.step, timeline.Entries())
			}
		}
	}
}

type held struct{ goroutines, descriptors int }

func (h held) within(limit held) bool {
	return h.goroutines <= limit.goroutines && h.descriptors <= limit.descriptors
}

func (w *world) held() held {
	descriptors, err := os.ReadDir("/proc/self/fd")
	require.NoError(w.t, err)
	return held{runtime.NumGoroutine(), len(descriptors)}
}

func (w *world) heap() uint64 {
	w.timeline.Store(new(rig.Timeline))
	runtime.GC()
	runtime.GC() // the first only sets aside what the pools hold
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc
}

func TestCallsInVirtualTimeLeaveNothingBehind(t *testing.T) {
	const (
		// warmUp fills the list of records, which is the longest thing kept.
		warmUp = 36
		// heapSlack is for the runtime's own caches, whatever the number of calls.
		heapSlack = 64 << 10
	)
	synctest.Test(t, func(t *testing.T) {
		w, incidents := start(t, rig.Config{}), slices.Concat(inBand, brief)
		after := func(count int) (held, uint64) {
			w.play(count, incidents)
			// SIP's transactions linger, and on the minute the audio devices may be under test.
			time.Sleep(150 * time.Second)
			synctest.Wait()
			return w.held(), w.heap()
		}
		before, heapBefore := after(warmUp)
		now, heap := after(*calls)
		t.Logf("before: %+v, heap %d; after %d incidents: %+v, heap %d", before, heapBefore, *calls, now, heap)
		assert.True(t, now.within(before))
		assert.Less(t, heap, heapBefore+heapSlack)
	})
}

func TestCallsOnPtysAndSocketsLeaveNothingOpen(t *testing.T) {
	if testing.Short() {
		t.Skip("runs calls in real time")
	}
	w := start(t, rig.Config{Dir: t.TempDir()})
	// With no collector, no finaliser can close a file that was forgotten.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	w.play(len(brief), brief)
	time.Sleep(300 * time.Millisecond) // what is still open after this only makes the test more lenient
	before := w.held()
	w.play(*realCalls, brief)
	now := w.held()
	for deadline := time.Now().Add(time.Minute); !now.within(before) && time.Now().Before(deadline); now = w.held() {
		time.Sleep(50 * time.Millisecond)
	}
	t.Logf("before: %+v; after %d incidents: %+v", before, *realCalls, now)
	assert.True(t, now.within(before))
}
