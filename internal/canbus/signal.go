package canbus

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"go.einride.tech/can"
)

// ByteOrder is the layout of a signal that spans bytes.
type ByteOrder string

// The byte orders. The zero value is LittleEndian.
const (
	LittleEndian ByteOrder = "little"
	BigEndian    ByteOrder = "big"
)

// Signal is a field of a classic CAN frame, described as in a DBC file.
type Signal struct {
	ID uint32
	// Extended marks a 29-bit identifier.
	Extended bool
	// Start is the least significant bit if little-endian, and the most significant
	// if big-endian. Bit 0 is the lowest of the first byte, and bit 8 of the second.
	Start, Length int
	Order         ByteOrder
	Signed        bool
	// A number is raw * Scale + Offset. A Scale of zero stands for one.
	Scale, Offset float64
	// Values gives raw values a meaning: a number, "on" or "off", an impact
	// location, or "unknown". A number that it leaves out is scaled; anything else is unknown.
	Values map[int64]string
}

const maxLength = 32

// bytesNeeded is the shortest frame that holds the whole signal.
func (s *Signal) bytesNeeded() int {
	first := s.Start
	if s.Order == BigEndian {
		first ^= 7 // count from the top of the byte
	}
	return (first + s.Length + 7) / 8
}

func (s *Signal) raw(frame can.Frame) (raw int64, present bool) {
	if frame.ID != s.ID || frame.IsExtended != s.Extended || frame.IsRemote || int(frame.Length) < s.bytesNeeded() {
		return 0, false
	}
	switch start, length := uint8(s.Start), uint8(s.Length); {
	case s.Order == BigEndian && s.Signed:
		return frame.Data.SignedBitsBigEndian(start, length), true
	case s.Order == BigEndian:
		return int64(frame.Data.UnsignedBitsBigEndian(start, length)), true
	case s.Signed:
		return frame.Data.SignedBitsLittleEndian(start, length), true
	default:
		return int64(frame.Data.UnsignedBitsLittleEndian(start, length)), true
	}
}

// value is NaN for unknown.
func (b binding) value(raw int64) float64 {
	if name, named := b.Values[raw]; named {
		value, _ := b.kind.parse(name)
		return value
	}
	switch {
	case b.kind == number:
		return float64(raw)*cmp.Or(b.Scale, 1) + b.Offset
	case len(b.Values) == 0: // a single bit
		return math.Abs(float64(raw))
	}
	return math.NaN()
}

func (b binding) validate() error {
	switch {
	case b.ID > can.MaxExtendedID:
		return fmt.Errorf("id: %#x has more than 29 bits; leave out the top bit that a DBC file sets", b.ID)
	case b.ID > can.MaxID && !b.Extended:
		return fmt.Errorf("id: %#x has more than 11 bits, so it must be marked as extended", b.ID)
	case b.Order != "" && b.Order != LittleEndian && b.Order != BigEndian:
		return fmt.Errorf("order: %q is not %q or %q", b.Order, LittleEndian, BigEndian)
	case b.Length < 1 || b.Length > maxLength:
		return fmt.Errorf("length: must be from 1 to %d bits", maxLength)
	case b.Start < 0 || b.Start > 63 || b.bytesNeeded() > can.MaxDataLength:
		return fmt.Errorf("start: %d bits from bit %d do not fit in 8 bytes", b.Length, b.Start)
	case !finite(b.Scale) || !finite(b.Offset):
		return errors.New("scale: it and the offset must be finite")
	case b.kind != number && (cmp.Or(b.Scale, 1) != 1 || b.Offset != 0):
		return errors.New("scale: only a number has a scale and an offset; use values")
	case len(b.Values) == 0 && (b.kind == location || b.kind == flag && b.Length > 1):
		// Else the usual all-ones for "not available" would read as a crash.
		return errors.New("values: the meaning of the raw values is needed")
	}
	return b.validateValues()
}

func (b binding) validateValues() error {
	lowest, count := int64(0), int64(1)<<b.Length
	if b.Signed {
		lowest = -count / 2
	}
	for _, raw := range slices.Sorted(maps.Keys(b.Values)) {
		if raw < lowest || raw >= lowest+count {
			return fmt.Errorf("values: %d is not from %d to %d", raw, lowest, lowest+count-1)
		}
		if _, err := b.kind.parse(b.Values[raw]); err != nil {
			return fmt.Errorf("values: %d: %w", raw, err)
		}
	}
	return nil
}
