package modem

import (
	"bytes"
	"cmp"
	"slices"
)

// A candidate is the known MSD, encoded under one combination of conventions.
type candidate struct {
	tables *Tables
	coded  codedBuffer
}

type candidates struct {
	msd [MSDBytes]byte
	// all is indexed by the conventions that differ from the given tables'.
	all []*candidate
}

func uplinkCandidates(t *Tables, msd []byte) (*candidates, error) {
	cs := new(candidates)
	copy(cs.msd[:], msd)
	for flips := range uplinkConventions + 1 {
		tables, err := t.flipped(flips)
		if err != nil {
			return nil, err
		}
		c := &candidate{tables: tables}
		if err := tables.encode(&c.coded, msd); err != nil {
			return nil, err
		}
		cs.all = append(cs.all, c)
	}
	return cs, nil
}

// judge finds the candidate that fits best, checks it, and calls a convention
// settled only if every candidate that differs in it is clearly worse.
func (cs *candidates) judge(m measurement) (Verification, *uplinkMismatch) {
	best := slices.MaxFunc(cs.all, func(a, b *candidate) int { return cmp.Compare(a.score(m), b.score(m)) })
	v := best.compare(m)
	mismatch := &uplinkMismatch{Verification: v, measurement: m}
	switch {
	case len(m.symbols) < versionSymbols:
		mismatch.progress = tooShort
	case !v.Systematic.beatsChance():
		mismatch.progress = otherBits
	case !v.Parity[0].keepsUpWith(v.Systematic) || !v.Parity[1].keepsUpWith(v.Systematic):
		mismatch.progress = otherParity
	case !bytes.Equal(best.decode(m), cs.msd[:]):
		mismatch.progress = notDecoded
	default:
		open := conventionSet(0)
		for _, rival := range cs.all {
			if !best.against(rival, m).beatsChance() {
				open |= best.tables.data.Conventions.set() ^ rival.tables.data.Conventions.set()
			}
		}
		v.Settled = (uplinkConventions &^ open).conventions()
		return v, nil
	}
	return Verification{}, mismatch
}

func (c *candidate) score(m measurement) (sum float64) {
	for n, fits := range m.symbols {
		sum += fits[c.tables.symbol(&c.coded, n)]
	}
	return sum
}

// against holds a vote among the symbols in which two candidates differ.
func (c *candidate) against(rival *candidate, m measurement) (votes Agreement) {
	for n, fits := range m.symbols {
		if ours, theirs := c.tables.symbol(&c.coded, n), rival.tables.symbol(&rival.coded, n); ours != theirs {
			votes.count(fits[ours] > fits[theirs])
		}
	}
	return votes
}

// compare sets the received bits, each decided on its own, against the candidate's.
func (c *candidate) compare(m measurement) Verification {
	v := Verification{Tables: c.tables}
	for n, fits := range m.symbols {
		received := slices.Index(fits[:], slices.Max(fits[:]))
		for bit, place := range c.tables.symbolBits[n] {
			kind := &v.Parity[1]
			switch {
			case place < tail1At:
				kind = &v.Systematic
			case place < tail2At, parity1At <= place && place < parity2At:
				kind = &v.Parity[0]
			}
			kind.count(uint8(received>>(symbolBits-1-bit)&1) == c.coded[place])
		}
	}
	return v
}

// decode returns the MSD that the receiver finds under the candidate's conventions, or nil.
func (c *candidate) decode(m measurement) []byte {
	for _, seen := range sightingsIn(c.tables, m.signal) {
		if seen.Message == MessageMSD {
			return seen.MSD[:]
		}
	}
	return nil
}
