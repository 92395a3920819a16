package rtpio

import (
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
)

// stragglerTime is how long a new source must be silent before the one that
// it replaced is believed again.
const stragglerTime = 500 * time.Millisecond

// source follows the peer's SSRC and keeps its reception statistics (RFC 3550,
// appendices A.3 and A.8).
type source struct {
	ssrc, former     uint32
	hasFormer        bool
	heard            time.Time
	first, highest   uint32 // extended sequence numbers
	received         uint32
	reportedExpected uint32
	reportedReceived uint32
	transit          uint32
	jitter           float64
	lastReport       uint32
	lastReportAt     time.Time
}

// note records a packet, and returns false for a straggler of the former source.
func (s *source) note(header *rtp.Header, now time.Time, arrival uint32) bool {
	transit := arrival - header.Timestamp
	if s.received == 0 || header.SSRC != s.ssrc {
		if s.hasFormer && header.SSRC == s.former && now.Sub(s.heard) < stragglerTime {
			return false
		}
		sequence := uint32(header.SequenceNumber)
		*s = source{ssrc: header.SSRC, former: s.ssrc, hasFormer: s.received > 0, first: sequence, highest: sequence, transit: transit}
	}
	if ahead := int16(header.SequenceNumber - uint16(s.highest)); ahead > 0 {
		s.highest += uint32(ahead)
	}
	change := float64(int32(transit - s.transit))
	s.jitter += (max(change, -change) - s.jitter) / 16
	s.transit, s.heard = transit, now
	s.received++
	return true
}

// reports describes the packets since it was last called, if there were any.
func (s *source) reports(now time.Time) []rtcp.ReceptionReport {
	if s.received == s.reportedReceived {
		return nil
	}
	const mostLost = 1<<23 - 1
	expected := s.highest - s.first + 1
	report := rtcp.ReceptionReport{
		SSRC: s.ssrc, LastSequenceNumber: s.highest, Jitter: uint32(s.jitter), LastSenderReport: s.lastReport,
		TotalLost: min(expected-min(s.received, expected), mostLost),
	}
	if due, came := expected-s.reportedExpected, s.received-s.reportedReceived; came < due {
		report.FractionLost = uint8(uint64(due-came) << 8 / uint64(due))
	}
	if !s.lastReportAt.IsZero() {
		report.Delay = ticks(now.Sub(s.lastReportAt), 1<<16)
	}
	s.reportedExpected, s.reportedReceived = expected, s.received
	return []rtcp.ReceptionReport{report}
}
