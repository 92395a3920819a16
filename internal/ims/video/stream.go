// Package video carries H.264 over RTP (RFC 6184, packetization mode 1). It
// neither encodes nor decodes: Annex B goes in at one end of the call and comes
// out at the other.
package video

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pion/rtp"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

const (
	clockRate        = 90000
	defaultFrameRate = 25
	defaultBitRate   = 2_000_000
)

// Config is this end's equipment.
type Config struct {
	Source Source
	// FrameRate paces a file or clip; 0 means 25.
	FrameRate int
	// Sink is given one picture a Write. If it is nil they are only counted.
	Sink io.Writer
	// OnFailure, if set, hears that the source or the sink has stopped. The
	// other direction carries on.
	OnFailure func(error)
}

// Params is what offer and answer settled for video.
type Params struct {
	Peer rtpio.Peer
	// PayloadType is from the peer's SDP. LocalPayloadType is needed only if
	// ours differs.
	PayloadType, LocalPayloadType uint8
	// ParameterSets is the peer's sprop-parameter-sets, if any.
	ParameterSets string
	// BitRate is the pace of packets in bits a second; 0 means 2,000,000.
	// Pictures are dropped if the source makes more.
	BitRate int
	// Send opens the source; clearing it closes the source again.
	Send, Receive bool
}

// Stream is video in one direction or both.
type Stream struct {
	*rtpio.Session
	config    Config
	recorder  *recorder
	reorderer reorderer
	assembler assembler
	knownSets string

	mu     sync.Mutex
	params Params
	closed bool
	// stop ends the latest spell of sending, which then closes stopped.
	stop    context.CancelFunc
	stopped chan struct{}
}

// Open opens the ports, but not the source.
func Open(call *rtpio.Call, config Config) (*Stream, error) {
	config.FrameRate = cmp.Or(max(config.FrameRate, 0), defaultFrameRate)
	if config.Sink == nil {
		config.Sink = io.Discard
	}
	if config.OnFailure == nil {
		config.OnFailure = func(error) {}
	}
	s := &Stream{config: config, recorder: startRecorder(config.Sink, config.OnFailure), stop: func() {}, stopped: make(chan struct{})}
	close(s.stopped)
	s.assembler.emit = s.recorder.offer
	s.reorderer = reorderer{deliver: s.assembler.add, lose: s.assembler.lose}
	var err error
	if s.Session, err = call.Open(clockRate, s.take); err != nil {
		s.recorder.close()
		return nil, err
	}
	return s, nil
}

// Configure applies an offer and answer, at any time. It never blocks.
func (s *Stream) Configure(params Params) {
	params.LocalPayloadType = cmp.Or(params.LocalPayloadType, params.PayloadType)
	params.BitRate = cmp.Or(max(params.BitRate, 0), defaultBitRate)
	s.mu.Lock()
	defer s.mu.Unlock()
	wasSending := s.params.Send
	s.params = params
	s.SetPeer(params.Peer)
	if !params.Send {
		s.stop()
	} else if !wasSending && !s.closed {
		ctx, stop := context.WithCancel(context.Background())
		previous := s.stopped
		s.stop, s.stopped = stop, make(chan struct{})
		go s.runSource(ctx, previous, s.stopped)
	}
}

func (s *Stream) runSource(ctx context.Context, previous <-chan struct{}, stopped chan<- struct{}) {
	defer close(stopped)
	<-previous // a camera has one user at a time
	if s.config.Source.IsZero() {
		s.config.OnFailure(errors.New("there is no video source"))
	} else if err := s.transmit(ctx); err != nil && ctx.Err() == nil {
		s.config.OnFailure(fmt.Errorf("video source %s: %w", s.config.Source, err))
	}
}

// Pictures is how many have been received whole and given to the sink.
func (s *Stream) Pictures() int { return int(s.recorder.written.Load()) }

// Close stops the source and waits for it. It gives the sink a second to take
// what is queued, and leaves closing the sink, which frees a stuck Write, to
// the caller. It must not be called from OnFailure.
func (s *Stream) Close() error {
	s.mu.Lock()
	first := !s.closed
	s.closed = true
	s.stop()
	stopped := s.stopped
	s.mu.Unlock()
	<-stopped
	err := s.Session.Close()
	if first {
		s.reorderer.flush()
		s.recorder.close()
	}
	return err
}

func (s *Stream) current() Params {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.params
}

func (s *Stream) take(p *rtp.Packet) {
	params := s.current()
	if !params.Receive {
		return
	}
	if params.ParameterSets != s.knownSets {
		s.knownSets = params.ParameterSets
		for encoded := range strings.SplitSeq(s.knownSets, ",") {
			if nal, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "=")); err == nil {
				s.assembler.gate.remember(append([]byte(startCode), nal...))
			}
		}
	}
	taken := packet{ssrc: p.SSRC, sequence: p.SequenceNumber, timestamp: p.Timestamp, marker: p.Marker, arrived: time.Now()}
	// A packet of another type only fills its place in the sequence.
	if p.PayloadType == params.LocalPayloadType {
		taken.payload = slices.Clone(p.Payload)
	}
	s.reorderer.add(taken)
}
