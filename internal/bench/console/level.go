package console

import (
	"math"
	"time"

	"github.com/ecall/ecall/modem"
)

// level is 20 ms of a call: the time at which it ended, and then the peak and
// RMS of the uplink and of the downlink, from 0 to 256.
type level [5]int64

func measure(at time.Duration, uplink, downlink *modem.Frame) level {
	l := level{at.Milliseconds()}
	l[1], l[2] = peakAndRMS(uplink)
	l[3], l[4] = peakAndRMS(downlink)
	return l
}

func peakAndRMS(frame *modem.Frame) (peak, rms int64) {
	const step = 128
	var power int64
	for _, sample := range frame {
		value := int64(sample)
		peak, power = max(peak, value, -value), power+value*value
	}
	return peak / step, int64(math.Sqrt(float64(power)/modem.FrameSamples)) / step
}
