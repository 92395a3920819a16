package rtpio

import (
	"math/rand/v2"
	"time"

	"github.com/pion/rtcp"
)

// reportInterval is the mean gap between RTCP reports (RFC 3550, section 6.2).
const reportInterval = 5 * time.Second

// report sends RTCP until the session closes, and then closes the sockets.
func (s *Session) report() {
	defer s.media.Close()
	defer s.control.Close()
	timer := time.NewTimer(reportInterval / 2)
	defer timer.Stop()
	began := s.began
	for {
		select {
		case <-s.closed:
			s.sendReport(&rtcp.Goodbye{Sources: []uint32{s.ssrc}})
			return
		case <-began:
			// The peer cannot line the streams up until it has a sender report.
			began = nil
		case <-timer.C:
		}
		s.sendReport()
		timer.Reset(reportInterval/2 + rand.N(reportInterval))
	}
}

func (s *Session) sendReport(more ...rtcp.Packet) {
	s.mu.Lock()
	target, report := s.controlPeer.target, s.nextReport(time.Now())
	s.mu.Unlock()
	compound := append([]rtcp.Packet{report, rtcp.NewCNAMESourceDescription(s.ssrc, s.call.cname)}, more...)
	if data, err := rtcp.Marshal(compound); err == nil && target != nil {
		_, _ = s.control.WriteTo(data, target) // the next report makes up for it
	}
}

func (s *Session) nextReport(now time.Time) rtcp.Packet {
	if s.lastSampled.IsZero() || now.Sub(s.lastSampled) > 2*reportInterval {
		return &rtcp.ReceiverReport{SSRC: s.ssrc, Reports: s.source.reports(now)}
	}
	return &rtcp.SenderReport{
		SSRC: s.ssrc, NTPTime: s.call.ntp(now), RTPTime: s.lastTimestamp + ticks(now.Sub(s.lastSampled), s.clockRate),
		PacketCount: s.stats.Sent, OctetCount: s.octets, Reports: s.source.reports(now),
	}
}
