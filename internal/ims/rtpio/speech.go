package rtpio

import (
	"net"
	"sync"
	"time"

	"github.com/pion/rtp"
)

const (
	sampleRate   = 8000
	frameSamples = 160
	frameTime    = 20 * time.Millisecond
	// longestStall is how far a reader or writer may fall behind and still
	// catch up without a break in the samples.
	longestStall = 200 * time.Millisecond
)

// SpeechParams is what offer and answer settled for speech.
type SpeechParams struct {
	Peer Peer
	// Codec is the law to send. Either law is accepted under its static type.
	Codec Codec
	// PayloadType is needed only if the codec was given a dynamic one.
	PayloadType   uint8
	Send, Receive bool
}

// Speech is a G.711 stream, read and written in 20 ms frames at 8 kHz. One
// goroutine may read while another writes.
type Speech struct {
	*Session

	tick     *time.Timer
	nextRead time.Time

	nextWrite     time.Time
	nextTimestamp uint32
	encoded       [frameSamples]byte

	mu     sync.Mutex
	params SpeechParams
	buffer jitterBuffer
}

// OpenSpeech opens the ports. The stream is silent until it is configured.
func OpenSpeech(call *Call) (*Speech, error) {
	s := &Speech{tick: time.NewTimer(frameTime)}
	s.tick.Stop()
	var err error
	if s.Session, err = call.Open(sampleRate, s.take); err != nil {
		return nil, err
	}
	return s, nil
}

// Configure applies an offer and answer, at any time.
func (s *Speech) Configure(params SpeechParams) {
	if params.PayloadType == 0 {
		params.PayloadType = uint8(params.Codec)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.params = params
	s.SetPeer(params.Peer)
}

func (s *Speech) take(packet *rtp.Packet) {
	s.mu.Lock()
	defer s.mu.Unlock()
	codec := Codec(packet.PayloadType)
	if packet.PayloadType == s.params.PayloadType {
		codec = s.params.Codec
	}
	if s.params.Receive && (codec == PCMA || codec == PCMU) {
		s.buffer.put(packet.SSRC, packet.Timestamp, codec, packet.Payload)
	}
}

// ReadFrame waits for the stream's next 20 ms tick and fills the frame, with
// silence if nothing has come. It fails only once the stream is closed.
func (s *Speech) ReadFrame(frame *[frameSamples]int16) error {
	now := time.Now()
	stalled := s.nextRead.IsZero() || now.Sub(s.nextRead) > longestStall
	if stalled {
		s.nextRead = now.Add(frameTime)
	}
	s.tick.Reset(s.nextRead.Sub(now))
	select {
	case <-s.tick.C:
	case <-s.closed:
	}
	if s.isClosed() {
		return net.ErrClosed
	}
	s.nextRead = s.nextRead.Add(frameTime)
	s.mu.Lock()
	defer s.mu.Unlock()
	if stalled {
		s.buffer.dropBacklog()
	}
	s.buffer.get(frame)
	return nil
}

// WriteFrame sends a frame at once. It fails only once the stream is closed.
func (s *Speech) WriteFrame(frame *[frameSamples]int16) error {
	s.mu.Lock()
	params := s.params
	s.mu.Unlock()
	if s.isClosed() {
		return net.ErrClosed
	}
	if !params.Send {
		return nil
	}
	// Timestamps count samples. Only a real pause makes them follow the clock.
	now := time.Now()
	pause := now.Sub(s.nextWrite)
	resumed := pause > longestStall
	if s.nextWrite.IsZero() {
		s.nextTimestamp = s.Timestamp(now)
	} else if resumed {
		s.nextTimestamp += ticks(pause.Round(frameTime), sampleRate)
	}
	timestamp := s.nextTimestamp
	s.nextTimestamp += frameSamples
	s.nextWrite = now.Add(frameTime)
	for i, sample := range frame {
		s.encoded[i] = params.Codec.encode(sample)
	}
	return s.Send(Outgoing{PayloadType: params.PayloadType, Marker: resumed, Timestamp: timestamp, Sampled: now, Payload: s.encoded[:]})
}

// Playout returns what the jitter buffer has had to do so far.
func (s *Speech) Playout() Playout {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.buffer.playout
}
