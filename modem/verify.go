package modem

import (
	"errors"
	"fmt"
)

// Verification is what a recording of another modem showed about a set of tables.
type Verification struct {
	// Tables have what the recording settled worked in, on top of what
	// earlier ones did.
	Tables *Tables
	// Settled is true for each convention that this recording decided.
	Settled Conventions

	// These compare an uplink's bits, as received, with the known MSD's. Each
	// encoder's tail counts with its parity.
	Systematic Agreement
	Parity     [2]Agreement
}

// ErrContradiction means that a recording settles a convention one way, and an
// earlier one settled it the other.
var ErrContradiction = errors.New("the recording contradicts a convention that an earlier one settled")

// VerifyUplink settles the four uplink conventions from a recording, with one
// slice for each channel, in which another modem sends the given MSD. The MSD
// must decode, and both encoders' parity bits must agree with ours. Imported
// tables become [OriginVerified] once all four are settled.
func VerifyUplink(t *Tables, msd []byte, channels ...[]int16) (Verification, error) {
	candidates, err := uplinkCandidates(t, msd)
	if err != nil {
		return Verification{}, err
	}
	var failure *uplinkMismatch
	for _, channel := range channels {
		for _, seen := range sightingsIn(t, channel) {
			if seen.Message != MessageMSD && seen.Message != MessageUndecoded {
				continue
			}
			v, mismatch := candidates.judge(measure(t, seen, channel))
			if mismatch == nil {
				return v.onTopOf(t)
			}
			if failure == nil || mismatch.progress > failure.progress {
				failure = mismatch
			}
		}
	}
	if failure == nil {
		return Verification{}, errors.New("the recording holds no uplink transmission")
	}
	return Verification{}, candidates.explain(failure)
}

// onTopOf keeps of v's conventions those that it settled, and takes the rest from t.
func (v Verification) onTopOf(t *Tables) (Verification, error) {
	data := t.Data()
	found, decided := v.Tables.data.Conventions.set(), v.Settled.set()
	before, settled := data.Conventions.set(), data.Settled.set()
	if (found^before)&decided&settled != 0 {
		return Verification{}, ErrContradiction
	}
	data.Conventions = (found&decided | before&^decided).conventions()
	data.Settled = (settled | decided).conventions()
	if data.Origin == OriginImported && data.Settled.set()&uplinkConventions == uplinkConventions {
		data.Origin = OriginVerified
	}
	var err error
	v.Tables, err = NewTables(data)
	return v, err
}

// A conventionSet is Conventions as bits, so that combinations can be counted through.
type conventionSet uint8

const (
	byteOrder conventionSet = 1 << iota
	symbolOrder
	interleaverDirection
	bufferOrder
	ackOrder

	uplinkConventions = byteOrder | symbolOrder | interleaverDirection | bufferOrder
)

func (c *Conventions) inBitOrder() []*bool {
	return []*bool{&c.ByteLSBFirst, &c.SymbolLSBFirst, &c.InverseInterleaver, &c.TailBeforeParity, &c.ACKLowBitsFirst}
}

func (c Conventions) set() (s conventionSet) {
	for bit, chosen := range c.inBitOrder() {
		if *chosen {
			s |= 1 << bit
		}
	}
	return s
}

func (s conventionSet) conventions() (c Conventions) {
	for bit, chosen := range c.inBitOrder() {
		*chosen = s>>bit&1 == 1
	}
	return c
}

// flipped returns t with the other candidate for each convention in s.
func (t *Tables) flipped(s conventionSet) (*Tables, error) {
	data := t.data
	data.Conventions = (data.Conventions.set() ^ s).conventions()
	tables, err := NewTables(data)
	if err != nil {
		return nil, fmt.Errorf("trying other conventions: %w", err)
	}
	return tables, nil
}

func sightingsIn(t *Tables, signal []int16) []Sighting {
	var all []Sighting
	monitor := NewMonitor(t)
	for at := 0; at < len(signal); at += FrameSamples {
		var frame Frame
		copy(frame[:], signal[at:])
		all = append(all, monitor.Process(&frame)...)
	}
	return append(all, monitor.Flush()...)
}
