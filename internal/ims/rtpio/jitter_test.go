package rtpio

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const ms = time.Millisecond

// codeAt is noise, so that only the right delay matches it.
func codeAt(sample int) byte {
	return byte(uint64(sample) * uint64(sample+7) * 0x9E3779B97F4A7C15 >> 56)
}

// play sends noise through the buffer, across the timestamp wrap. Delay gives
// each packet's time on the way; a negative one loses it.
func play(packetTime, length time.Duration, delay func(sent time.Duration) time.Duration) (out []int16, playout Playout) {
	type arrival struct{ sent, at time.Duration }
	var arrivals []arrival
	for sent := time.Duration(0); sent < length+time.Second; sent += packetTime {
		if d := delay(sent); d >= 0 {
			arrivals = append(arrivals, arrival{sent, sent + d})
		}
	}
	slices.SortStableFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.at, b.at) })
	var buffer jitterBuffer
	var frame [frameSamples]int16
	payload := make([]byte, ticks(packetTime, sampleRate))
	for now := time.Duration(0); now < length; now += frameTime {
		for ; len(arrivals) > 0 && arrivals[0].at <= now; arrivals = arrivals[1:] {
			first := ticks(arrivals[0].sent, sampleRate)
			for i := range payload {
				payload[i] = codeAt(int(first) + i)
			}
			buffer.put(1, first-4000, PCMA, payload)
		}
		buffer.get(&frame)
		out = append(out, frame[:]...)
	}
	return out, buffer.playout
}

// lag is the delay at which the frame at a time is exact, or -1 if there is none.
func lag(out []int16, at time.Duration) time.Duration {
	start := int(ticks(at, sampleRate))
	for lag := 0; lag <= min(start, ringSize); lag++ {
		i := 0
		for i < frameSamples && out[start+i] == PCMA.decode(codeAt(start+i-lag)) {
			i++
		}
		if i == frameSamples {
			return time.Duration(lag) * time.Second / sampleRate
		}
	}
	return -1
}

func TestEveryPacketTimeWithJitterIsExact(t *testing.T) {
	for packetTime := 10 * ms; packetTime <= 60*ms; packetTime += 5 * ms {
		dice := rand.New(rand.NewPCG(1, 1))
		out, playout := play(packetTime, 5*time.Second, func(sent time.Duration) time.Duration {
			return min(sent, time.Duration(dice.Int64N(int64(25*ms))))
		})
		assert.Zero(t, playout, packetTime)
		for at := 40 * ms; at < 5*time.Second; at += frameTime {
			require.Equal(t, 40*ms, lag(out, at), "%v packets at %v", packetTime, at)
		}
	}
}

func TestSlipsOnlyWhenItMust(t *testing.T) {
	const change = time.Second
	during := func(length time.Duration, delay func(into time.Duration) time.Duration) func(time.Duration) time.Duration {
		return func(sent time.Duration) time.Duration {
			if sent >= change && sent < change+length {
				return delay(sent - change)
			}
			return 0
		}
	}
	fixed := func(d time.Duration) func(time.Duration) time.Duration {
		return func(time.Duration) time.Duration { return d }
	}
	for name, c := range map[string]struct {
		delay func(time.Duration) time.Duration
		slips uint32
		lag   time.Duration
	}{
		"one late packet":    {during(20*ms, fixed(200*ms)), 0, 40 * ms},
		"a long outage":      {during(3*time.Second, fixed(-1)), 0, 40 * ms},
		"a stall and burst":  {during(300*ms, func(into time.Duration) time.Duration { return 300*ms - into }), 0, 40 * ms},
		"a longer stall":     {during(2*time.Second, func(into time.Duration) time.Duration { return 2*time.Second - into }), 0, 40 * ms},
		"a slower path":      {during(time.Hour, fixed(100*ms)), 1, 140 * ms},
		"a much slower path": {during(time.Hour, fixed(900*ms)), 1, 940 * ms},
		"slower, and back":   {during(time.Second, fixed(300*ms)), 2, 40 * ms},
	} {
		t.Run(name, func(t *testing.T) {
			out, playout := play(frameTime, 6*time.Second, c.delay)
			assert.Equal(t, c.slips, playout.Slips)
			assert.Equal(t, c.lag, lag(out, 5900*ms))
		})
	}
}

func TestDrift(t *testing.T) {
	for _, ppm := range []int{-1000, 1000} {
		t.Run(fmt.Sprint(ppm), func(t *testing.T) {
			const length = 5 * time.Minute
			out, playout := play(frameTime, length, func(sent time.Duration) time.Duration { return 400*ms + sent*time.Duration(ppm)/1e6 })
			assert.InDelta(t, 3, playout.Slips, 2)
			assert.InDelta(t, 400*ms+length*time.Duration(ppm)/1e6+100*ms, lag(out, length-frameTime), float64(100*ms))
		})
	}
}

func TestNewTimeline(t *testing.T) {
	var buffer jitterBuffer
	var frame [frameSamples]int16
	run := func(ssrc, timestamp uint32, frames int, code byte) int16 {
		for i := range uint32(frames) {
			buffer.put(ssrc, timestamp+i*frameSamples, PCMA, slices.Repeat([]byte{code}, frameSamples))
			buffer.get(&frame)
		}
		return frame[0]
	}
	run(1, 0, 5, 1)
	buffer.put(1, 1<<30, PCMA, []byte{9})
	assert.Equal(t, PCMA.decode(1), run(1, 5*frameSamples, 1, 1))
	assert.Zero(t, buffer.playout.Slips, "one wild packet")
	assert.Equal(t, PCMA.decode(2), run(1, 1<<30, 5, 2))
	assert.Equal(t, PCMA.decode(3), run(1, 1<<20, 8, 3))
	assert.Equal(t, PCMA.decode(4), run(2, 77, 3, 4))
}

func TestConcealmentContinuesAToneAndFades(t *testing.T) {
	tone := func(i int) float64 { return 8000 * math.Sin(2*math.Pi*float64(i)/57) }
	var c concealer
	for i := range 1000 {
		c.hear(int16(tone(i)))
	}
	for i := range 2 * fadeTime {
		require.InDelta(t, tone(1000+i)*max(1-float64(i)/fadeTime, 0), c.invent(), 3)
	}
}
