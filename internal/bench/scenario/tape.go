package scenario

import (
	"sync"
	"time"

	"github.com/ecall/ecall/modem"
)

// Call is the outline of one answered call's audio.
type Call struct {
	From, To time.Duration
	// Uplink and Downlink hold the peak of each 20 ms, where 255 is full scale.
	Uplink, Downlink []uint8
}

// tape outlines the calls of a run.
type tape struct {
	mu    sync.Mutex
	calls []Call
}

func (t *tape) add(at time.Duration, uplink, downlink *modem.Frame) {
	const betweenCalls = 200 * time.Millisecond
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.calls) == 0 || at-t.calls[len(t.calls)-1].To > betweenCalls {
		t.calls = append(t.calls, Call{From: at})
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
