package modem

import "fmt"

// Tables are the arrays and conventions that define the signal. They never
// change, so any number of modems may share them.
type Tables struct {
	data TableData

	// These have the conventions worked in, so that little else need know them.
	interleaver [blockBits]int16                             // the second encoder's input i is this bit
	symbolBits  [Versions * versionSymbols][symbolBits]int16 // places in the coded buffer, highest bit first
	generator   uint32
	waveforms
}

// NewTables checks data and makes tables from a copy of it.
func NewTables(data TableData) (*Tables, error) {
	t := &Tables{data: data.clone()}
	if err := t.build(); err != nil {
		return nil, fmt.Errorf("modem tables: %w", err)
	}
	return t, nil
}

// Origin says where the tables came from.
func (t *Tables) Origin() Origin { return t.data.Origin }

// Data returns a copy of what the tables were made from. Optional parts that
// were not given are empty; [GeneratedData] has what stands in for them.
func (t *Tables) Data() TableData { return t.data.clone() }

func (t *Tables) build() error {
	if err := t.data.validate(); err != nil {
		return err
	}
	conventions := t.data.Conventions
	for i, place := range t.data.Interleaver {
		if conventions.InverseInterleaver {
			t.interleaver[place] = int16(i)
		} else {
			t.interleaver[i] = place
		}
	}
	for i, place := range t.data.Redundancy {
		bit := i % symbolBits
		if conventions.SymbolLSBFirst {
			bit = symbolBits - 1 - bit
		}
		if conventions.TailBeforeParity {
			place = fromTailBeforeParity(place)
		}
		t.symbolBits[i/symbolBits][bit] = place
	}
	complete := t.data.completed()
	t.generator = complete.CRCPolynomial
	return t.draw(&complete)
}

// fromTailBeforeParity maps a place in a coded buffer whose second tail follows
// the first parity to the same bit's place in ours.
func fromTailBeforeParity(place int16) int16 {
	switch {
	case place < tail2At || place >= parity2At:
		return place
	case place < tail2At+trellisSteps:
		return place + tailBits
	default:
		return place - trellisSteps
	}
}
