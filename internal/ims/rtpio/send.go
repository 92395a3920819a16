package rtpio

import (
	"fmt"
	"net"
	"time"

	"github.com/pion/rtp"
)

// Outgoing is a packet to send.
type Outgoing struct {
	PayloadType uint8
	Marker      bool
	Timestamp   uint32
	// Sampled is the instant that Timestamp stands for.
	Sampled time.Time
	Payload []byte
}

// Timestamp is what the session's media clock shows at an instant.
func (s *Session) Timestamp(at time.Time) uint32 {
	return s.firstTimestamp + ticks(at.Sub(s.call.start), s.clockRate)
}

// Send sends a packet, from one goroutine at a time. A packet that the network
// will not take is only counted: the route may be back for the next.
func (s *Session) Send(packet Outgoing) error {
	if s.isClosed() {
		return net.ErrClosed
	}
	if len(packet.Payload) > MaxPayload {
		return fmt.Errorf("an RTP payload of %d bytes is over the limit of %d", len(packet.Payload), MaxPayload)
	}
	target, sequence := s.enrol(packet)
	if target == nil {
		return nil
	}
	header := rtp.Header{
		Version: rtpVersion, Marker: packet.Marker, PayloadType: packet.PayloadType,
		SequenceNumber: sequence, Timestamp: packet.Timestamp, SSRC: s.ssrc,
	}
	n, err := header.MarshalTo(s.outgoing[:])
	if err != nil {
		return err
	}
	n += copy(s.outgoing[n:], packet.Payload)
	if _, err := s.media.WriteTo(s.outgoing[:n], target); err != nil {
		s.mu.Lock()
		s.stats.Unsent++
		s.mu.Unlock()
	}
	return nil
}

// enrol numbers a packet and notes it for the next sender report.
func (s *Session) enrol(packet Outgoing) (target *net.UDPAddr, sequence uint16) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.mediaPeer.target == nil {
		return nil, 0
	}
	select {
	case <-s.began:
	default:
		close(s.began)
	}
	s.sequence++
	s.stats.Sent++
	s.octets += uint32(len(packet.Payload))
	s.lastSampled, s.lastTimestamp = packet.Sampled, packet.Timestamp
	return s.mediaPeer.target, s.sequence
}
