package rtpio

import "github.com/zaf/g711"

// Codec is a G.711 law. Its value is its static payload type (RFC 3551).
type Codec uint8

// The two laws.
const (
	PCMU Codec = 0
	PCMA Codec = 8
)

// String is the encoding name for SDP.
func (c Codec) String() string {
	if c == PCMA {
		return "PCMA"
	}
	return "PCMU"
}

func (c Codec) encode(sample int16) byte {
	if c == PCMA {
		return g711.EncodeAlawFrame(sample)
	}
	return g711.EncodeUlawFrame(sample)
}

func (c Codec) decode(code byte) int16 {
	if c == PCMA {
		return g711.DecodeAlawFrame(code)
	}
	return g711.DecodeUlawFrame(code)
}
