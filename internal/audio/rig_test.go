package audio

import (
	"context"
	"io"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/modem"
)

// Steady levels stand for speech, so that one sample tells whose it is.
const (
	occupant = 1234
	operator = 777
)

var (
	tables  = sync.OnceValue(modem.BenchTables)
	testMSD = []byte("a minimum set of data")
)

// tape is a list that goroutines share.
type tape[T any] struct {
	mu    sync.Mutex
	items []T
}

func (t *tape[T]) add(items ...T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.items = append(t.items, items...)
}

// take returns what has been added since it was last called.
func (t *tape[T]) take() (items []T) {
	t.mu.Lock()
	defer t.mu.Unlock()
	items, t.items = t.items, nil
	return items
}

// rig is a loop with a fake for each device. It answers a request for the MSD as the daemon would.
type rig struct {
	*Loop
	config                           Config
	network, microphone, loudspeaker device.Fake
	uplink, played                   tape[int16]
	events                           tape[Event]
	opened                           tape[string]
	faults                           sync.Map
}

func steady(level int16) func([]int16) {
	return func(samples []int16) {
		for i := range samples {
			samples[i] = level
		}
	}
}

func newRig() *rig {
	r := &rig{}
	r.network.Capture, r.microphone.Capture = steady(operator), steady(occupant)
	r.network.Play = func(samples []int16) { r.uplink.add(samples...) }
	r.loudspeaker.Play = func(samples []int16) { r.played.add(samples...) }
	fakes := map[string]*device.Fake{"network": &r.network, "microphone": &r.microphone, "loudspeaker": &r.loudspeaker}
	r.config = Config{
		Network:     device.Spec{Kind: device.Serial, Name: "network"},
		Microphone:  device.Spec{Kind: device.ALSA, Name: "microphone"},
		Loudspeaker: device.Spec{Kind: device.ALSA, Name: "loudspeaker"},
		Open: func(spec device.Spec, direction device.Direction) (io.ReadWriteCloser, error) {
			r.opened.add(spec.Name)
			return fakes[spec.Name].Open(spec, direction)
		},
		NewModem: func() Modem { return modem.NewIVS(tables(), modem.IVSConfig{}) },
		OnHealth: func(part Part, err error) { r.faults.Store(part, err) },
		OnEvent: func(event Event) {
			r.events.add(event)
			if event.Kind == MSDRequested {
				r.Send(testMSD)
			}
		},
	}
	return r
}

// run runs the loop until the test ends.
func (r *rig) run(t *testing.T) {
	r.Loop = NewLoop(r.config)
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { r.Run(ctx) })
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
}

// start lets the first self-test finish.
func (r *rig) start(t *testing.T) {
	r.run(t)
	r.listen(1500 * time.Millisecond)
}

// talk starts a call with speech, and lets it settle.
func (r *rig) talk(t *testing.T) {
	r.start(t)
	r.Attach(7, nil)
	r.Speech(true)
	r.listen(2 * time.Second)
}

// listen lets d pass, and returns what went to the network and the loudspeaker.
func (r *rig) listen(d time.Duration) (uplink, played []int16) {
	time.Sleep(d)
	synctest.Wait()
	return r.uplink.take(), r.played.take()
}

// fault is nil for a part that is well or has not been reported on.
func (r *rig) fault(part Part) error {
	value, _ := r.faults.Load(part)
	err, _ := value.(error)
	return err
}

func (r *rig) eventKinds() (kinds []EventKind) {
	for _, event := range r.events.take() {
		kinds = append(kinds, event.Kind)
	}
	return kinds
}

// levels lists the values that occur, in rising order.
func levels(samples []int16) []int16 { return slices.Compact(slices.Sorted(slices.Values(samples))) }

func bubble(t *testing.T, name string, test func(*testing.T, *rig)) {
	t.Run(name, func(t *testing.T) { inBubble(t, test) })
}

func inBubble(t *testing.T, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) { test(t, newRig()) })
}
