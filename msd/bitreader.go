package msd

import (
	"errors"
	"fmt"
)

// bitReader reads unaligned PER. After an error it returns zeros.
type bitReader struct {
	cursor
	data []byte
	used int // bits
}

func (r *bitReader) left() int { return 8*len(r.data) - r.used }

func (r *bitReader) bits(width int) uint64 {
	if width > r.left() {
		r.fail(ErrTruncated)
	}
	if r.err != nil {
		return 0
	}
	var value uint64
	for range width {
		value = value<<1 | uint64(r.data[r.used/8]>>(7-r.used%8)&1)
		r.used++
	}
	return value
}

func (r *bitReader) flag() bool { return r.bits(1) == 1 }

func (r *bitReader) integer(s span) int64 {
	value := s.low + int64(r.bits(s.width()))
	r.fail(s.check(value))
	return value
}

func (r *bitReader) length() int {
	if !r.flag() {
		return int(r.bits(7))
	}
	if r.flag() {
		r.fail(errors.New("a length of 16384 or more cannot occur in an MSD"))
	}
	return int(r.bits(14))
}

// octets reads a length and then that many bytes.
func (r *bitReader) octets() []byte {
	n := r.length()
	if 8*n > r.left() {
		r.fail(fmt.Errorf("%w: %d bytes are announced and %d follow", ErrTruncated, n, r.left()/8))
	}
	if r.err != nil || n == 0 {
		return nil
	}
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.bits(8))
	}
	return data
}

// extensionIndex reads which of a later edition's additions to an enumeration
// is meant. Any beyond the 64th read as the 64th.
func (r *bitReader) extensionIndex() uint8 {
	if r.flag() {
		r.octets()
		return 1<<extensionIndexBits - 1
	}
	return uint8(r.bits(extensionIndexBits))
}

// skipExtensions passes over the members that a later edition added to a structure.
func (r *bitReader) skipExtensions() {
	var count, present int
	if r.flag() {
		count = r.length()
	} else {
		count = int(r.bits(6)) + 1
	}
	for range count {
		present += int(r.bits(1))
	}
	for range present {
		r.octets()
	}
}
