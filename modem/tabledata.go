package modem

import (
	"errors"
	"fmt"
	"slices"
)

// Origin says how far a set of tables can be trusted with a real PSAP.
type Origin uint8

// The origins, from least trusted to most.
const (
	OriginBench    Origin = iota // our own: no real PSAP can decode them
	OriginImported               // read from the reference code
	OriginVerified               // imported, and checked against a recording of a conforming modem
)

func (o Origin) String() string { return nameOf(o, "bench", "imported", "verified") }

// MarshalText gives the origin's name.
func (o Origin) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads an origin's name.
func (o *Origin) UnmarshalText(text []byte) error {
	for origin := range OriginVerified + 1 {
		if origin.String() == string(text) {
			*o = origin
			return nil
		}
	}
	return fmt.Errorf("origin %.20q is not bench, imported or verified", text)
}

// Conventions are five choices that no table settles. The zero value is what
// we assume of the standard; true picks the other candidate.
type Conventions struct {
	// ByteLSBFirst sends the least significant bit of an MSD byte first.
	ByteLSBFirst bool `json:"byte_lsb_first"`
	// SymbolLSBFirst makes the first bit of an uplink symbol its least significant.
	SymbolLSBFirst bool `json:"symbol_lsb_first"`
	// InverseInterleaver makes bit i the second encoder's input Interleaver[i].
	InverseInterleaver bool `json:"inverse_interleaver"`
	// TailBeforeParity puts each encoder's tail directly before its parity.
	TailBeforeParity bool `json:"tail_before_parity"`
	// ACKLowBitsFirst sends the low two bits of a higher-layer ACK first.
	ACKLowBitsFirst bool `json:"ack_low_bits_first"`
}

// TableData is the content of a set of [Tables]. The comments name the arrays
// of the reference code's ecall_rom.c.
type TableData struct {
	Origin      Origin      `json:"origin"`
	Conventions Conventions `json:"conventions"`
	// Settled is true for each convention that a recording has decided.
	Settled Conventions `json:"settled"`

	Scrambling  []int16 `json:"scrambling"`  // scramblingSeq: 1148 bits
	Interleaver []int16 `json:"interleaver"` // interleaverSeq: a permutation of 0 to 1147
	Redundancy  []int16 `json:"redundancy"`  // redVerIndex: 8 x 1380 places in the coded buffer

	// The rest is optional: the modem generates whatever is empty.

	// CRCPolynomial has the coefficient of D^n in bit n, D^28 included.
	CRCPolynomial uint32  `json:"crc_polynomial,omitempty"`
	SyncFrame     []int16 `json:"sync_frame,omitempty"`    // syncFrame: the last 1600 samples, fast mode
	FastTone      []int16 `json:"fast_tone,omitempty"`     // wakeupSin500: 16 samples
	RobustTone    []int16 `json:"robust_tone,omitempty"`   // wakeupSin800: 10 samples
	FastPulse     []int16 `json:"fast_pulse,omitempty"`    // m4smp_ulPulse: 16 samples
	RobustPulse   []int16 `json:"robust_pulse,omitempty"`  // m8smp_ulPulse: 32 samples
	DownlinkData  []int16 `json:"downlink_data,omitempty"` // dlPcmData: 4 x 480 samples
}

// A tableArray describes one array of a TableData.
type tableArray struct {
	name   string
	values *[]int16
	length int
	limit  int16 // the values lie from 0 to limit-1; 0 for a waveform, which is optional
}

func (d *TableData) arrays() []tableArray {
	return []tableArray{
		{"scrambling sequence", &d.Scrambling, blockBits, 2},
		{"interleaver", &d.Interleaver, blockBits, blockBits},
		{"redundancy versions", &d.Redundancy, Versions * versionBits, codedBits},
		{"sync frame", &d.SyncFrame, syncTableSamples, 0},
		{"fast tone", &d.FastTone, formats[Fast].tonePeriod, 0},
		{"robust tone", &d.RobustTone, formats[Robust].tonePeriod, 0},
		{"fast pulse", &d.FastPulse, formats[Fast].symbolSamples, 0},
		{"robust pulse", &d.RobustPulse, formats[Robust].symbolSamples, 0},
		{"downlink data", &d.DownlinkData, len(codeWords) * fieldSamples, 0},
	}
}

func (d TableData) clone() TableData {
	for _, array := range d.arrays() {
		*array.values = append([]int16(nil), *array.values...)
	}
	return d
}

func (d *TableData) validate() error {
	if d.Origin > OriginVerified {
		return fmt.Errorf("unknown origin %d", d.Origin)
	}
	for _, array := range d.arrays() {
		if err := array.validate(); err != nil {
			return fmt.Errorf("%s: %w", array.name, err)
		}
	}
	var seen [blockBits]bool
	for i, place := range d.Interleaver {
		if seen[place] {
			return fmt.Errorf("interleaver: entry %d repeats %d, so it is not a permutation", i, place)
		}
		seen[place] = true
	}
	if p := d.CRCPolynomial; p != 0 && (p>>crcBits != 1 || p&1 == 0) {
		return fmt.Errorf("CRC polynomial: %#x must have degree %d and a constant term", p, crcBits)
	}
	return nil
}

func (a tableArray) validate() error {
	values, waveform := *a.values, a.limit == 0
	switch {
	case waveform && len(values) == 0:
		return nil
	case len(values) != a.length:
		return fmt.Errorf("has %d entries, not %d", len(values), a.length)
	case waveform && slices.Min(values) == slices.Max(values):
		return errors.New("is flat, so it carries no signal")
	case waveform:
		return nil
	}
	for i, value := range values {
		if value < 0 || value >= a.limit {
			return fmt.Errorf("entry %d is %d, outside 0 to %d", i, value, a.limit-1)
		}
	}
	return nil
}
