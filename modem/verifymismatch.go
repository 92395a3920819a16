package modem

import (
	"bytes"
	"errors"
	"fmt"
)

// An uplinkMismatch is a transmission that does not bear the tables out.
type uplinkMismatch struct {
	Verification
	measurement
	progress progress
}

// progress is how far the checks got.
type progress uint8

const (
	tooShort progress = iota
	otherBits
	otherParity
	notDecoded
)

func (cs *candidates) explain(m *uplinkMismatch) error {
	if m.progress == tooShort {
		return errors.New("the uplink transmission ends before its first redundancy version is complete")
	}
	// The likeliest mistake is to give the MSD of another transfer.
	for flips, c := range cs.all {
		sameOrder := conventionSet(flips)&byteOrder == 0
		if m.progress > otherBits {
			sameOrder = c.tables.data.Conventions.ByteLSBFirst == m.Tables.data.Conventions.ByteLSBFirst
		}
		if !sameOrder {
			continue
		}
		if other := c.decode(m.measurement); other != nil && !bytes.Equal(other, cs.msd[:]) {
			return fmt.Errorf("the recording carries another MSD than the one given: %X (padded with zeros)", other[:max(len(bytes.TrimRight(other, "\x00")), 1)])
		}
	}
	counts := fmt.Sprintf("%v systematic bits agree, and %v and %v parity bits of the two encoders", m.Systematic, m.Parity[0], m.Parity[1])
	switch m.progress {
	case otherBits:
		return fmt.Errorf("the transmission matches under no conventions (%s): the sender has other tables, or the recording is too poor", counts)
	case otherParity:
		return fmt.Errorf("the MSD's bits are there but its parity is not confirmed under any conventions (%s): "+
			"the sender's CRC, turbo code or interleaver differs from ours, or the recording is too poor", counts)
	default:
		return fmt.Errorf("the transmission does not decode, although %s: record a longer or cleaner one", counts)
	}
}
