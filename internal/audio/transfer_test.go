package audio

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/modem"
)

// connectPSAP puts a PSAP at the far end of the network device, and returns the MSDs that it gets.
func (r *rig) connectPSAP() *tape[string] {
	var received tape[string]
	var line tape[int16]
	var pending []int16
	psap := modem.NewPSAP(tables(), modem.PSAPConfig{ACKValue: 2})
	// A 16 kHz module is mimicked without the loop's filter: by repeating and skipping samples.
	ratio := r.config.Network.SampleRate() / device.Narrowband
	r.network.Play = func(samples []int16) {
		r.uplink.add(samples...)
		line.add(samples...)
	}
	r.network.Capture = func(burst []int16) {
		pending = append(pending, line.take()...)
		for samples := range slices.Chunk(burst, ratio*frameSamples) {
			var in, out Frame
			if len(pending) >= len(samples) {
				for i := range in {
					in[i] = pending[i*ratio]
				}
				pending = pending[len(samples):]
			}
			if psap.Process(&in, &out).Kind == modem.EventMSD {
				msd := psap.MSD()
				received.add(string(msd[:len(testMSD)]))
			}
			for i := range samples {
				samples[i] = out[i/ratio]
			}
		}
	}
	return &received
}

func peak(samples []int16) int { return max(int(slices.Max(samples)), -int(slices.Min(samples))) }

func TestTransferCompletes(t *testing.T) {
	for name, module := range map[string]struct {
		burst       time.Duration
		rate, drift int
	}{
		"20 ms":         {},
		"40 ms bursts":  {burst: 40 * time.Millisecond},
		"100 ms bursts": {burst: 100 * time.Millisecond},
		"200 ms bursts": {burst: 200 * time.Millisecond},
		"16 kHz":        {rate: device.Wideband},
		"fast clock":    {drift: 2000},
	} {
		bubble(t, name, func(t *testing.T, r *rig) {
			r.network.Burst, r.network.DriftPPM, r.config.Network.Rate = module.burst, module.drift, module.rate
			received := r.connectPSAP()
			r.start(t)
			r.Attach(7, nil)
			r.Push()
			uplink, played := r.listen(9 * time.Second)

			assert.Equal(t, []string{string(testMSD)}, received.take())
			assert.Equal(t, []Event{
				{Tag: 7, Kind: MSDRequested}, {Tag: 7, Kind: LinkACK}, {Tag: 7, Kind: HigherLayerACK, Value: 2},
			}, slices.Compact(r.events.take()))
			assert.Zero(t, peak(played))
			assert.Zero(t, peak(uplink[len(uplink)-8000:]), "the microphone is parted")
		})
	}
}

func TestUplinkIsTheModemsSignalSampleForSample(t *testing.T) {
	want, err := modem.UplinkSignal(tables(), testMSD, modem.Fast, 4)
	require.NoError(t, err)
	for name, disturb := range map[string]func(*rig){
		"drifting clocks": func(*rig) {},
		"hesitant uplink": func(r *rig) {
			r.network.Stall(device.Playback)
			time.Sleep(500 * time.Millisecond)
			r.network.Stall(0)
		},
		"stalled downlink": func(r *rig) { r.network.Stall(device.Capture) },
	} {
		bubble(t, name, func(t *testing.T, r *rig) {
			r.network.DriftPPM, r.microphone.DriftPPM = -2000, 2000
			r.talk(t)
			r.Send(testMSD) // with speech still on
			time.Sleep(time.Second)
			disturb(r)
			uplink, _ := r.listen(5 * time.Second)
			assert.True(t, slices.Equal(want, uplink[:len(want)]))
		})
	}
}

// signalStart makes the PSAP send START for as long as on is set, beginning offset samples into a frame.
func (r *rig) signalStart(t *testing.T, offset int) (on *atomic.Bool) {
	start, err := modem.ControlSignal(tables(), modem.MessageStart, 0)
	require.NoError(t, err)
	on = new(atomic.Bool)
	at := -offset
	r.config.OnEvent = nil
	r.network.Capture = func(samples []int16) {
		if !on.Load() {
			at = -offset
			return
		}
		for i := range samples {
			if at >= 0 {
				samples[i] = start[at%len(start)]
			}
			at++
		}
	}
	return on
}

func TestScreechDoesNotReachTheLoudspeaker(t *testing.T) {
	for offset := 0; offset < frameSamples; offset += 20 {
		inBubble(t, func(t *testing.T, r *rig) {
			signalling := r.signalStart(t, offset)
			r.talk(t)
			signalling.Store(true)
			_, played := r.listen(4 * time.Second)
			leaked := slices.DeleteFunc(played, func(sample int16) bool { return sample == 0 })
			assert.LessOrEqual(t, len(leaked), 24, "3 ms of the opening tone at most, at offset %d", offset)
		})
	}
}

func TestEndlessSignallingCannotKeepSpeechOff(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		signalling := r.signalStart(t, 0)
		r.talk(t)
		signalling.Store(true)
		uplink, _ := r.listen(5500 * time.Millisecond)
		assert.Equal(t, []int16{occupant}, levels(uplink))
		_, played := r.listen(time.Second)
		assert.Equal(t, 25000/screechDivisor, peak(played), "audible, but turned down")

		r.Speech(false)
		r.listen(time.Second)
		r.Speech(true)
		_, played = r.listen(time.Second)
		assert.NotZero(t, peak(played), "muting by the rules does not renew the allowance")

		signalling.Store(false)
		r.listen(3 * time.Second)
		signalling.Store(true)
		r.listen(100 * time.Millisecond)
		_, played = r.listen(time.Second)
		assert.Zero(t, peak(played), "a pause does")
	})
}

func TestForgottenTransferCannotKeepSpeechOff(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.talk(t)
		r.Send(testMSD)
		r.listen(26 * time.Second)
		assert.Equal(t, []Event{{Tag: 7, Kind: TransferFailed, Err: errEndlessTransfer}}, r.events.take())
		r.assertSpeech(t)
	})
}

func TestStopModemRestoresSpeech(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.talk(t)
		r.Send(testMSD)
		r.listen(time.Second)
		r.StopModem()
		r.listen(100 * time.Millisecond)
		r.assertSpeech(t)
	})
}

func TestTransferThatCannotStartIsReported(t *testing.T) {
	bubble(t, "too long", func(t *testing.T, r *rig) {
		r.talk(t)
		r.Send(make([]byte, 141))
		r.assertSpeech(t)
		assert.Equal(t, []EventKind{TransferFailed}, r.eventKinds())
	})
	bubble(t, "no modem", func(t *testing.T, r *rig) {
		r.config.NewModem = nil
		r.talk(t)
		r.Push()
		r.assertSpeech(t)
		assert.Equal(t, []Event{{Tag: 7, Kind: TransferFailed, Err: errNoModem}}, r.events.take())
	})
	bubble(t, "no host PCM", func(t *testing.T, r *rig) {
		r.config.Network = device.Spec{}
		r.talk(t)
		r.Send(testMSD)
		r.listen(time.Second)
		assert.Equal(t, []Event{{Tag: 7, Kind: TransferFailed, Err: errNoModem}}, r.events.take())
	})
}

// brittleModem panics in Process until its panics are used up.
type brittleModem struct {
	Modem
	panics *atomic.Int32
}

func (m brittleModem) Process(in, out *Frame) modem.Event {
	if m.panics.Load() > 0 {
		m.panics.Add(-1)
		out[0] = math.MaxInt16
		panic("index out of range")
	}
	return m.Modem.Process(in, out)
}

func (r *rig) makeModemBrittle() (panics *atomic.Int32) {
	panics, sound := new(atomic.Int32), r.config.NewModem
	r.config.NewModem = func() Modem { return brittleModem{sound(), panics} }
	return panics
}

func TestModemPanic(t *testing.T) {
	bubble(t, "once", func(t *testing.T, r *rig) {
		panics, received := r.makeModemBrittle(), r.connectPSAP()
		r.talk(t)
		r.Push()
		panics.Store(1)
		uplink, _ := r.listen(time.Second)
		assert.Equal(t, []int16{occupant}, levels(uplink))
		assert.Equal(t, []EventKind{TransferFailed}, r.eventKinds())
		assert.ErrorContains(t, r.fault(PartModem), "index out of range")

		r.Push()
		r.listen(6 * time.Second)
		assert.Len(t, received.take(), 1, "the new modem works")
		assert.NoError(t, r.fault(PartModem))
	})
	bubble(t, "always", func(t *testing.T, r *rig) {
		panics := r.makeModemBrittle()
		r.talk(t)
		panics.Store(1000)
		r.listen(10 * time.Second)
		r.assertSpeech(t)
		assert.Equal(t, []EventKind{TransferFailed}, r.eventKinds())
		assert.Greater(t, panics.Load(), int32(980), "it is not rebuilt for every frame")

		r.Detach()
		r.listen(time.Hour)
		assert.Error(t, r.fault(PartModem))
		panics.Store(0)
		r.listen(defaultSelfTestInterval)
		assert.NoError(t, r.fault(PartModem))
	})
	bubble(t, "while being built", func(t *testing.T, r *rig) {
		r.config.NewModem = func() Modem { panic("no tables") }
		r.talk(t)
		r.assertSpeech(t)
		assert.ErrorContains(t, r.fault(PartModem), "no tables")
	})
}
