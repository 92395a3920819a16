package gnss

import (
	"cmp"
	"math"
)

const (
	// maxSentence is well over the standard's 82, which precise receivers exceed.
	maxSentence   = 512
	metresPerKnot = 1852.0 / 3600
)

var (
	modeQuality = map[byte]quality{
		'A': satellites, 'D': satellites, 'P': satellites, 'R': satellites, 'F': satellites,
		'E': deadReckoning, 'M': invented, 'S': invented,
	}
	ggaQuality = map[string]quality{
		"1": satellites, "2": satellites, "3": satellites, "4": satellites, "5": satellites, "9": satellites,
		"6": deadReckoning, "7": invented, "8": invented,
	}
)

// parseNMEA reports whether line ends in a sentence with a right checksum. One of
// a kind that we do not use gives an empty report.
func parseNMEA(line []byte) (report, bool) {
	r := emptyReport()
	s, ok := split(line)
	if !ok || len(s[0]) != 5 || s[0][0] == 'P' { // P is for proprietary
		return r, ok
	}
	switch s[0][2:] {
	case "RMC":
		if s.field(2) == "A" {
			mode := cmp.Or(s.field(12), "A") // there was none before NMEA 2.3
			r.quality, r.position = bestMode(mode), s.position(3)
			r.speed, r.course, r.utc = s.number(7)*metresPerKnot, s.number(8), s.utc(9, 1)
		}
	case "GGA":
		r = s.fixData(ggaQuality[s.field(6)])
	case "GNS":
		r = s.fixData(bestMode(s.field(6)))
	case "GSA":
		if fix := s.field(2); fix == "2" || fix == "3" {
			r.hdop = s.number(16)
		}
	case "GST":
		r.radius = 2 * math.Hypot(s.number(6), s.number(7))
	}
	return r, true
}

// fixData reads GGA or GNS. The HDOP of a failed fix says nothing of the last good one.
func (s sentence) fixData(q quality) report {
	r := emptyReport()
	if q != noFix {
		r.quality, r.position, r.hdop = q, s.position(2), s.number(8)
	}
	return r
}

// bestMode reads mode letters, one for each constellation.
func bestMode(modes string) quality {
	best := noFix
	for _, mode := range []byte(modes) {
		if q := modeQuality[mode]; q != noFix && (best == noFix || q < best) {
			best = q
		}
	}
	return best
}
