package scenario

import (
	"sync"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
)

const frameTime = time.Second * modem.FrameSamples / modem.SampleRate

// Call is the outline of one answered call's audio.
type Call struct {
	From, To time.Duration
	// Uplink and Downlink hold the peak of each 20 ms, where 255 is full scale.
	Uplink, Downlink []uint8
}

// tape outlines the calls of a run.
type tape struct {
	mu     sync.Mutex
	calls  []Call
	begins bool
}

func (t *tape) observe(entry rig.Entry) {
	if rig.Is(rig.Network, "answer")(entry) || rig.Is(rig.Network, "picked-up")(entry) {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.begins = true
	}
}

func (t *tape) add(at time.Duration, uplink, downlink *modem.Frame) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.calls) == 0 || t.begins {
		t.calls, t.begins = append(t.calls, Call{From: at - frameTime}), false
	}
	call := &t.calls[len(t.calls)-1]
	call.To, call.Uplink, call.Downlink = at, append(call.Uplink, peak(uplink)), append(call.Downlink, peak(downlink))
}

func peak(frame *modem.Frame) uint8 {
	var most int16
	for _, sample := range frame {
		most = max(most, sample, ^sample)
	}
	return uint8(most >> 7)
}
