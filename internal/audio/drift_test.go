package audio

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/audio/device"
)

// stopwatch sends numbered samples along one path, and times them at its end.
type stopwatch struct {
	mu       sync.Mutex
	sentAt   [30000]time.Time // when the device would have begun to play each number
	next     int16
	last     int16
	worst    time.Duration
	glitches int // steps other than to the same number, the next, or the one after
}

const samplePeriod = time.Second / device.Narrowband

func (s *stopwatch) send(samples []int16) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := range samples {
		samples[i] = s.next + 1
		s.sentAt[s.next] = time.Now().Add(time.Duration(i) * samplePeriod)
		s.next = (s.next + 1) % int16(len(s.sentAt))
	}
}

func (s *stopwatch) receive(samples []int16) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, number := range samples {
		if s.last != 0 && (number == 0 || (int(number-s.last)+len(s.sentAt))%len(s.sentAt) > 2) {
			s.glitches++
		}
		s.last = number
	}
	if samples[0] != 0 {
		s.worst = max(s.worst, time.Since(s.sentAt[samples[0]-1]))
	}
}

// result returns the figures since it was last called.
func (s *stopwatch) result() (worst time.Duration, glitches int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	worst, glitches, s.worst, s.glitches = s.worst, s.glitches, 0, 0
	return worst, glitches
}

// The added delay is the time from reading a sample from one device to writing
// it to the other, less its place in the burst that it came in.
func TestDriftIsAbsorbedWithin60ms(t *testing.T) {
	for _, burst := range []time.Duration{20 * time.Millisecond, 40 * time.Millisecond, 100 * time.Millisecond} {
		for _, ppm := range []int{-1000, -100, 100, 1000} {
			bubble(t, fmt.Sprintf("%v bursts, %d ppm", burst, ppm), func(t *testing.T, r *rig) {
				var up, down stopwatch
				r.config.NewModem = nil
				r.network = device.Fake{Capture: down.send, Play: up.receive, Burst: burst}
				r.microphone = device.Fake{Capture: up.send, DriftPPM: ppm}
				r.loudspeaker = device.Fake{Play: down.receive, DriftPPM: ppm}
				r.talk(t)
				up.result()
				down.result()
				// Long enough for one clock to gain more than a frame on the other.
				r.listen(min(25*time.Millisecond*1e6/time.Duration(max(ppm, -ppm)), 250*time.Second))

				worstUp, glitchesUp := up.result()
				worstDown, glitchesDown := down.result()
				t.Logf("microphone %v, loudspeaker %v", worstUp.Round(time.Millisecond), worstDown.Round(time.Millisecond))
				assert.Zero(t, glitchesUp+glitchesDown)
				assert.Less(t, worstDown, 60*time.Millisecond)
				// A module that works in bursts makes the first frame of each wait for the last.
				assert.Less(t, worstUp-(burst-framePeriod), 60*time.Millisecond)
				assert.Positive(t, min(worstUp, worstDown))
			})
		}
	}
}

func TestElasticCorrectsAtTheFlattestPoint(t *testing.T) {
	var jagged, got Frame
	for i := range jagged {
		jagged[i] = int16(1000 * (i % 2))
	}
	jagged[91] = jagged[90]
	e := elastic{}
	e.push(&jagged)
	e.push(&jagged)
	e.excess = 1
	e.pull(&got)
	assert.Equal(t, slices.Concat(jagged[:90], jagged[91:], jagged[:1]), got[:])
}
