package video

import (
	"bytes"
	"iter"
	"slices"
)

// NAL unit types (H.264, table 7-1; RFC 6184, table 1).
const (
	nalSlice      = 1
	nalPartitionA = 2
	nalIDR        = 5
	nalSEI        = 6
	nalSPS        = 7
	nalPPS        = 8
	nalDelimiter  = 9
	nalPrefix     = 14
	nalReserved18 = 18
	nalFragment   = 28
)

const (
	startCode     = "\x00\x00\x01"
	longStartCode = "\x00" + startCode
	// maxPicture is the size of the largest access unit, sent or received.
	maxPicture = 1 << 20
)

func nalType(nal []byte) byte { return nal[0] & 0x1f }

func isSlice(nal []byte) bool { return nalType(nal) >= nalSlice && nalType(nal) <= nalIDR }

// isFirstSlice is true if first_mb_in_slice is 0, which is coded as one set bit.
func isFirstSlice(nal []byte) bool {
	kind := nalType(nal)
	return (kind == nalSlice || kind == nalPartitionA || kind == nalIDR) && len(nal) > 1 && nal[1]&0x80 != 0
}

// opensPicture is true of a unit that, after a slice, belongs to the next
// access unit (H.264, 7.4.1.2.3). Arbitrary slice order is not catered for.
func opensPicture(nal []byte) bool {
	kind := nalType(nal)
	return isFirstSlice(nal) || kind >= nalSEI && kind <= nalDelimiter || kind >= nalPrefix && kind <= nalReserved18
}

// nalUnits yields the units in Annex B data, none of them empty.
func nalUnits(annexB []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		_, units, _ := bytes.Cut(annexB, []byte(startCode))
		for nal := range bytes.SplitSeq(units, []byte(startCode)) {
			if nal = bytes.TrimRight(nal, "\x00"); len(nal) > 0 && !yield(nal) {
				return
			}
		}
	}
}

// keyGate passes only pictures that a decoder can use: after a break, none
// until a key frame, to which it adds the parameter sets if they are missing.
type keyGate struct {
	open     bool
	sps, pps []byte
}

// remember notes the parameter sets in a picture and says if it has both.
func (g *keyGate) remember(picture []byte) bool {
	var sps, pps []byte
	for nal := range nalUnits(picture) {
		switch nalType(nal) {
		case nalSPS:
			sps = append(append(sps, longStartCode...), nal...)
			g.sps = sps
		case nalPPS:
			pps = append(append(pps, longStartCode...), nal...)
			g.pps = pps
		}
	}
	return sps != nil && pps != nil
}

// describe puts the known parameter sets at the head of a picture, in place of
// its own and of the delimiter, which may only come first.
func (g *keyGate) describe(picture []byte) []byte {
	described := slices.Concat(g.sps, g.pps)
	for nal := range nalUnits(picture) {
		if kind := nalType(nal); kind != nalSPS && kind != nalPPS && kind != nalDelimiter {
			described = append(append(described, longStartCode...), nal...)
		}
	}
	return described
}

// pass returns the picture to use, or nil.
func (g *keyGate) pass(picture []byte) []byte {
	described := g.remember(picture)
	for nal := range nalUnits(picture) {
		if !isSlice(nal) {
			continue
		}
		// Encoders that refresh gradually send no IDR after the first, and mark
		// the places to join with parameter sets.
		if key := isFirstSlice(nal) && (described || nalType(nal) == nalIDR); key && g.sps != nil && g.pps != nil {
			g.open = true
			if !described {
				return g.describe(picture)
			}
		}
		break
	}
	if !g.open {
		return nil
	}
	return picture
}
