package modem

import (
	"errors"
	"fmt"
)

// ErrMSDTooLong is returned for an MSD of more than [MSDBytes].
var ErrMSDTooLong = errors.New("modem: the MSD is over 140 bytes")

// A block is the MSD and its CRC, scrambled: one bit a byte.
type block [blockBits]uint8

// A codedBuffer is a block with its turbo code: one bit a byte.
type codedBuffer [codedBits]uint8

// encode fills coded from an MSD, or leaves it alone and fails.
func (t *Tables) encode(coded *codedBuffer, msd []byte) error {
	if len(msd) > MSDBytes {
		return fmt.Errorf("%w: it has %d", ErrMSDTooLong, len(msd))
	}
	var bits block
	for i := range 8 * len(msd) {
		bits[i] = msd[i/8] >> t.bitShift(i) & 1
	}
	sum := crc(bits[:msdBits], t.generator)
	for i := range crcBits {
		bits[msdBits+i] = uint8(sum >> (crcBits - 1 - i) & 1)
	}
	t.scramble(&bits)
	copy(coded[:], bits[:])
	convolve(&bits, coded[tail1At:], coded[parity1At:])
	for i, place := range t.interleaver {
		bits[i] = coded[place]
	}
	convolve(&bits, coded[tail2At:], coded[parity2At:])
	return nil
}

// open returns the MSD in a block whose CRC is right.
func (t *Tables) open(bits block) (msd [MSDBytes]byte, ok bool) {
	t.scramble(&bits)
	if crc(bits[:], t.generator) != 0 {
		return msd, false
	}
	for i, bit := range bits[:msdBits] {
		msd[i/8] |= bit << t.bitShift(i)
	}
	return msd, true
}

// symbol returns the value of a transmission's nth symbol.
func (t *Tables) symbol(coded *codedBuffer, n int) uint8 {
	places := &t.symbolBits[n]
	return coded[places[0]]<<2 | coded[places[1]]<<1 | coded[places[2]]
}

func (t *Tables) bitShift(bit int) int {
	if t.data.Conventions.ByteLSBFirst {
		return bit % 8
	}
	return 7 - bit%8
}

func (t *Tables) scramble(bits *block) {
	for i, mask := range t.data.Scrambling {
		bits[i] ^= uint8(mask)
	}
}

func crc(bits []uint8, generator uint32) uint32 {
	var register uint32
	for _, bit := range bits {
		register = register<<1 ^ uint32(bit)<<crcBits
		register ^= generator * (register >> crcBits)
	}
	return register
}

// convolve is one constituent encoder: feedback 1+D^2+D^3, parity 1+D+D^3.
// Its tail drives it back to zero.
func convolve(bits *block, tail, parity []uint8) {
	var d1, d2, d3 uint8
	for i := range trellisSteps {
		var fed uint8
		if i < blockBits {
			fed = bits[i] ^ d2 ^ d3
		} else {
			tail[i-blockBits] = d2 ^ d3
		}
		parity[i] = fed ^ d1 ^ d3
		d1, d2, d3 = fed, d1, d2
	}
}
