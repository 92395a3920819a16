package msd

import (
	"fmt"
	"math"
	"math/bits"
)

// span is the range of a PER integer, which travels as its distance from low.
type span struct{ low, high int64 }

func (s span) width() int { return bits.Len64(uint64(s.high - s.low)) }

func (s span) check(value int64) error {
	if value < s.low || value > s.high {
		return fmt.Errorf("%d is outside %d to %d", value, s.low, s.high)
	}
	return nil
}

var (
	coordinateSpan = span{math.MinInt32, math.MaxInt32}
	deltaSpan      = span{-512, 511}
	rangeLimitSpan = span{100, 255}
	deltaVSpan     = span{-255, 255}
	severitySpan   = span{0, 2047}
)
