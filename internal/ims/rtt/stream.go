// Package rtt is real-time text: T.140 over RTP, with or without redundancy
// (RFC 4103). It serves either end of a call.
package rtt

import (
	"cmp"
	"errors"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/pion/rtp"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

// What text can hold beside printable characters.
const (
	NewLine  = '\n'
	Erase    = '\b'
	LossMark = '\uFFFD'
)

const (
	clockRate  = 1000
	defaultCPS = 30
	maxBacklog = 16 << 10
)

// errBacklog means that text was refused whole, and none of it will be sent.
var errBacklog = errors.New("more than 16 KiB of text would be waiting to be sent")

// PayloadTypes are one side's numbers for t140 and red.
type PayloadTypes struct {
	T140 uint8
	// Red is 0 for plain T.140.
	Red uint8
}

// Params is what offer and answer settled for text.
type Params struct {
	Peer rtpio.Peer
	// Types are from the peer's SDP. LocalTypes are needed only if ours differ.
	Types, LocalTypes PayloadTypes
	// CPS is the peer's limit in characters a second; 0 means 30.
	CPS           int
	Send, Receive bool
}

// Stream is a conversation in real-time text.
type Stream struct {
	*rtpio.Session
	wake     chan struct{}
	arrivals chan arrival
	running  sync.WaitGroup

	mu      sync.Mutex
	params  Params
	backlog []byte
}

// Open opens the ports. It calls show, from one goroutine, with text as it
// comes: printable characters, [NewLine], [LossMark], and [Erase] where there
// is something to erase.
func Open(call *rtpio.Call, show func(text string)) (*Stream, error) {
	s := &Stream{wake: make(chan struct{}, 1), arrivals: make(chan arrival, 256), backlog: []byte(string(byteOrderMark))}
	var err error
	if s.Session, err = call.Open(clockRate, s.take); err != nil {
		return nil, err
	}
	s.running.Go(s.transmit)
	s.running.Go(func() { s.present(show) })
	return s, nil
}

// Configure applies an offer and answer, at any time.
func (s *Stream) Configure(params Params) {
	params.LocalTypes = cmp.Or(params.LocalTypes, params.Types)
	if params.CPS <= 0 {
		params.CPS = defaultCPS
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.params = params
	s.SetPeer(params.Peer)
	s.nudge()
}

// Type queues text and never blocks. The text waits while the stream may not
// send. Controls other than line ends and erasures are left out.
func (s *Stream) Type(text string) error {
	select {
	case <-s.Done():
		return net.ErrClosed
	default:
	}
	encoded := toT140(text)
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.backlog)+len(encoded) > maxBacklog {
		return errBacklog
	}
	s.backlog = append(s.backlog, encoded...)
	s.nudge()
	return nil
}

// Close ends the stream, dropping unsent text, and waits for its goroutines.
func (s *Stream) Close() error {
	defer s.running.Wait()
	return s.Session.Close()
}

func (s *Stream) nudge() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *Stream) take(packet *rtp.Packet) {
	s.mu.Lock()
	params := s.params
	s.mu.Unlock()
	// A packet of another type uses up a sequence number, yet loses no text.
	blocks := [][]byte{nil}
	switch payload, types := slices.Clone(packet.Payload), params.LocalTypes; {
	case !params.Receive || len(payload) == 0:
	case packet.PayloadType == types.T140:
		blocks[0] = payload
	case packet.PayloadType == types.Red && types.Red != 0:
		if blocks = parseRed(payload, types.T140); blocks == nil {
			return
		}
	}
	select {
	case s.arrivals <- arrival{packet.SSRC, packet.SequenceNumber, blocks}:
	default: // a flood shows as loss
	}
}

func (s *Stream) present(show func(string)) {
	var receiver receiver
	for open := true; open; {
		var overdue <-chan time.Time
		if deadline, waiting := receiver.deadline(); waiting {
			overdue = time.After(time.Until(deadline))
		}
		select {
		case packet := <-s.arrivals:
			receiver.add(packet, time.Now())
		case now := <-overdue:
			receiver.release(now)
		case <-s.Done():
			receiver.flush()
			open = false
		}
		if text := receiver.screen.take(); text != "" {
			show(text)
		}
	}
}
