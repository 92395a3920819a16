package rtpio

import (
	"math/rand/v2"
	"net"
	"sync"
	"time"

	"github.com/pion/rtp"
)

const (
	// MaxPayload keeps a packet within IPv6's smallest MTU.
	MaxPayload = 1200

	rtpVersion = 2
	headerSize = 12
)

// Stats counts a session's packets.
type Stats struct {
	Sent, Received uint32
	// Unsent packets were refused by the local network stack.
	Unsent uint32
	// Rejected packets were malformed, oversized or from a stranger.
	Rejected uint32
}

// Session is one RTP stream in both directions, with its RTCP.
type Session struct {
	call           *Call
	clockRate      int
	ssrc           uint32
	firstTimestamp uint32
	media, control net.PacketConn
	receive        func(*rtp.Packet)
	began, closed  chan struct{}
	closeOnce      sync.Once
	running        sync.WaitGroup
	outgoing       [headerSize + MaxPayload]byte

	mu                     sync.Mutex
	peer                   Peer
	mediaPeer, controlPeer remote
	sequence               uint16
	octets                 uint32
	lastSampled            time.Time
	lastTimestamp          uint32
	source                 source
	lastHeard              time.Time
	stats                  Stats
}

// Open starts a session on a free pair of ports. It calls receive, from one
// goroutine, with each of the peer's packets, which is valid until it returns.
func (c *Call) Open(clockRate int, receive func(*rtp.Packet)) (*Session, error) {
	media, control, err := listenPair(c.network, c.local)
	if err != nil {
		return nil, err
	}
	s := &Session{
		call: c, clockRate: clockRate, media: media, control: control, receive: receive,
		ssrc: rand.Uint32(), firstTimestamp: rand.Uint32(), sequence: uint16(rand.Uint32()),
		began: make(chan struct{}), closed: make(chan struct{}),
	}
	var packet rtp.Packet
	s.running.Go(func() { s.read(media, &s.mediaPeer, func(data []byte) bool { return s.takeRTP(&packet, data) }) })
	s.running.Go(func() { s.read(control, &s.controlPeer, s.takeRTCP) })
	s.running.Go(s.report)
	return s, nil
}

// Port is the local RTP port. RTCP has the next.
func (s *Session) Port() uint16 { return addrPort(s.media.LocalAddr()).Port() }

// SetPeer says where to send, and whom to accept.
func (s *Session) SetPeer(peer Peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if peer != s.peer {
		s.peer = peer
		s.mediaPeer, s.controlPeer = peer.remotes()
	}
}

// LastHeard is when the peer's latest RTP or RTCP came, or zero if none has.
func (s *Session) LastHeard() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.lastHeard
}

// Stats returns the counts so far.
func (s *Session) Stats() Stats {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.stats
}

// Done is closed when the session is.
func (s *Session) Done() <-chan struct{} { return s.closed }

// Close says goodbye by RTCP, frees the ports and waits for the session's
// goroutines. It may be called again, but not from the receive function.
func (s *Session) Close() error {
	s.closeOnce.Do(func() { close(s.closed) })
	s.running.Wait()
	return nil
}

// Sleep waits for a while, and returns false if the session closes first.
func (s *Session) Sleep(d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-s.closed:
		return false
	}
}

func (s *Session) isClosed() bool {
	select {
	case <-s.closed:
		return true
	default:
		return false
	}
}
