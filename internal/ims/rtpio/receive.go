package rtpio

import (
	"errors"
	"net"
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
)

const (
	// maxPacket is the largest datagram accepted.
	maxPacket = 2048

	readRetry = 20 * time.Millisecond
)

// read passes the peer's datagrams to take, which says whether they were sound.
func (s *Session) read(socket net.PacketConn, peer *remote, take func([]byte) bool) {
	buffer := make([]byte, maxPacket+1)
	for {
		n, from, err := readFrom(socket, buffer)
		if err != nil {
			if errors.Is(err, net.ErrClosed) || !s.Sleep(readRetry) {
				return
			}
			continue
		}
		s.mu.Lock()
		admitted := n <= maxPacket && peer.admits(from)
		s.mu.Unlock()
		if !admitted || !contain(take, buffer[:n]) {
			s.mu.Lock()
			s.stats.Rejected++
			s.mu.Unlock()
		}
	}
}

// contain makes a panic over one packet cost that packet, not the call.
func contain(take func([]byte) bool, data []byte) (sound bool) {
	defer func() { _ = recover() }()
	return take(data)
}

func (s *Session) takeRTP(packet *rtp.Packet, data []byte) bool {
	if packet.Unmarshal(data) != nil || packet.Version != rtpVersion || isRTCP(packet.PayloadType) {
		return false
	}
	now := time.Now()
	s.mu.Lock()
	s.lastHeard = now
	s.stats.Received++
	current := s.source.note(&packet.Header, now, s.Timestamp(now))
	s.mu.Unlock()
	if current {
		s.receive(packet)
	}
	return true
}

// isRTCP spots RTCP that was sent to the RTP port (RFC 5761, section 4).
func isRTCP(payloadType uint8) bool { return payloadType >= 64 && payloadType < 96 }

func (s *Session) takeRTCP(data []byte) bool {
	// Only the leading report matters, so an extension that we cannot parse
	// does not hide that the peer is alive.
	var header rtcp.Header
	if header.Unmarshal(data) != nil || !isRTCP(uint8(header.Type)&0x7f) {
		return false
	}
	size := 4 * (int(header.Length) + 1)
	if size > len(data) {
		return false
	}
	var report rtcp.SenderReport
	fromSender := header.Type == rtcp.TypeSenderReport && report.Unmarshal(data[:size]) == nil
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastHeard = time.Now()
	if fromSender && report.SSRC == s.source.ssrc {
		s.source.lastReport, s.source.lastReportAt = uint32(report.NTPTime>>16), s.lastHeard
	}
	return true
}
