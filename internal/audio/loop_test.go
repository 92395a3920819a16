package audio

import (
	"io"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/audio/device"
)

func (r *rig) assertSpeech(t *testing.T) {
	t.Helper()
	uplink, played := r.listen(time.Second)
	assert.Equal(t, []int16{occupant}, levels(uplink), "uplink")
	assert.Equal(t, []int16{operator}, levels(played), "loudspeaker")
	assert.InDelta(t, 8000, len(uplink), 160)
	assert.InDelta(t, 8000, len(played), 160)
}

func TestSpeechIsJoinedAndParted(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.talk(t)
		r.assertSpeech(t)
		r.Speech(false)
		uplink, played := r.listen(time.Second)
		assert.Equal(t, []int16{0}, levels(uplink))
		assert.Equal(t, []int16{0}, levels(played[frameSamples:]))

		r.Speech(true)
		r.Detach()
		r.Attach(8, nil)
		uplink, _ = r.listen(time.Second)
		assert.Equal(t, []int16{0}, levels(uplink), "a new call starts muted")
	})
}

func TestNewCallHasANewModemAndTag(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.talk(t)
		r.Send(testMSD)
		r.listen(time.Second)
		r.Attach(8, nil)
		r.listen(200 * time.Millisecond)
		r.assertSpeech(t)
		r.Send(make([]byte, 141))
		r.listen(time.Second)
		assert.Equal(t, Tag(8), r.events.take()[0].Tag)
	})
}

func TestMicrophoneAndLoudspeakerShareASerialPort(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.config.Microphone.Kind = device.Serial
		r.config.Loudspeaker = r.config.Microphone
		r.microphone.Play, r.microphone.DriftPPM = r.loudspeaker.Play, 2000
		r.talk(t)
		assert.ElementsMatch(t, []string{"network", "microphone", "network", "microphone"}, r.opened.take(), "a test, then the call")
		_, played := r.listen(100 * time.Second)
		assert.InDelta(t, 801_600, len(played), 160, "paced by the port's own clock")
		r.assertSpeech(t)

		r.microphone.Stall(device.Capture)
		r.listen(time.Second)
		_, played = r.listen(10 * time.Second)
		assert.InDelta(t, 80_000, len(played), 160, "and by the host's if that stops")
		assert.ErrorIs(t, r.fault(PartMicrophone), errNoInput)
		assert.NoError(t, r.fault(PartLoudspeaker))
	})
}

func TestCallWithoutCabinDevices(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.config.Microphone, r.config.Loudspeaker = device.Spec{}, device.Spec{}
		r.talk(t)
		r.Announce(PromptConnected)
		uplink, _ := r.listen(time.Second)
		assert.Equal(t, make([]int16, 8000), uplink)
	})
}

// packetStream behaves like an RTP stream.
type packetStream struct {
	sent *tape[int16]
	over atomic.Bool
}

func (s *packetStream) ReadFrame(frame *Frame) error {
	if time.Sleep(framePeriod); s.over.Load() {
		return io.EOF
	}
	steady(operator)(frame[:])
	return nil
}

func (s *packetStream) WriteFrame(frame *Frame) error {
	s.sent.add(frame[:]...)
	return nil
}

func TestPacketCallFallsBackToTheModule(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.start(t)
		r.opened.take()
		stream := &packetStream{sent: &r.uplink}
		r.Attach(1, stream)
		r.Speech(true)
		r.listen(time.Second)
		r.assertSpeech(t)
		assert.NotContains(t, r.opened.take(), "network")

		stream.over.Store(true)
		r.listen(time.Second)
		r.Attach(2, nil)
		r.listen(time.Second)
		r.assertSpeech(t)
		assert.NoError(t, r.fault(PartNetwork))
	})
}

// feedNetwork replaces the network device's input by a pipe, into which feed writes.
func (r *rig) feedNetwork(feed func(io.Writer)) {
	open := r.config.Open
	r.config.Open = func(spec device.Spec, direction device.Direction) (io.ReadWriteCloser, error) {
		stream, err := open(spec, direction)
		if spec != r.config.Network {
			return stream, err
		}
		input, writer := io.Pipe()
		go feed(writer)
		return struct {
			io.ReadCloser
			io.Writer
		}{input, stream}, err
	}
}

func frameBytes(level int16, frames int) []byte {
	return device.AppendBytes(nil, slices.Repeat([]int16{level}, frames*frameSamples))
}

// trickle sends the operator's frames in pieces that split samples, until the device is closed.
func trickle(w io.Writer, frames int) {
	for range frames {
		time.Sleep(framePeriod)
		for piece := range slices.Chunk(frameBytes(operator, 1), 37) {
			if _, err := w.Write(piece); err != nil {
				return
			}
		}
	}
}

// hangUp lets the feeder notice that its pipe is closed.
func (r *rig) hangUp() {
	r.Detach()
	r.listen(time.Second)
}

func TestStaleInputIsDroppedAndOddBytesAreCarried(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.feedNetwork(func(w io.Writer) {
			_, _ = w.Write(frameBytes(-5, 200))
			trickle(w, 1000)
		})
		r.start(t)
		r.Attach(7, nil)
		r.Speech(true)
		_, played := r.listen(time.Second)
		assert.Equal(t, []int16{0, operator}, levels(played))
		r.assertSpeech(t)
		r.hangUp()
	})
}

func TestLateBacklogIsNotAnsweredTwice(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.feedNetwork(func(w io.Writer) {
			trickle(w, 150)
			time.Sleep(time.Second)
			_, _ = w.Write(frameBytes(operator, 50))
			trickle(w, 1000)
		})
		r.talk(t)
		uplink, _ := r.listen(4 * time.Second)
		assert.InDelta(t, 4*8000, len(uplink), 3*160)
		assert.Less(t, r.cabin.heard.held(), 480, "the loudspeaker has caught up")
		r.assertSpeech(t)
		r.hangUp()
	})
}

func (e *elastic) held() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.level
}
