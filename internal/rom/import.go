package rom

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ecall/ecall/modem"
)

// Verdict is what became of one array of the C file.
type Verdict string

// The verdicts. An array that agrees confirms a part of the modem that was
// written from memory.
const (
	Imported Verdict = "imported" // one of the three that have no formula
	Agrees   Verdict = "agrees"
	Differs  Verdict = "differs"
	Unusable Verdict = "unusable"
	Absent   Verdict = "absent"
	Unused   Verdict = "unused"
)

// Finding is the verdict on one array.
type Finding struct {
	Array   string  `json:"array"`
	Verdict Verdict `json:"verdict"`
	Detail  string  `json:"detail,omitempty"`
}

var errAbsent = errors.New("no such array in the file")

// A slot is where an array of the C file goes.
type slot struct {
	array string
	in    func(*modem.TableData) *[]int16
}

var (
	requiredSlots = []slot{
		{"scramblingSeq", func(d *modem.TableData) *[]int16 { return &d.Scrambling }},
		{"interleaverSeq", func(d *modem.TableData) *[]int16 { return &d.Interleaver }},
		{"redVerIndex", func(d *modem.TableData) *[]int16 { return &d.Redundancy }},
	}
	waveformSlots = []slot{
		{"wakeupSin500", func(d *modem.TableData) *[]int16 { return &d.FastTone }},
		{"wakeupSin800", func(d *modem.TableData) *[]int16 { return &d.RobustTone }},
		{"syncFrame", func(d *modem.TableData) *[]int16 { return &d.SyncFrame }},
		{"m4smp_ulPulse", func(d *modem.TableData) *[]int16 { return &d.FastPulse }},
		{"m8smp_ulPulse", func(d *modem.TableData) *[]int16 { return &d.RobustPulse }},
		{"dlPcmData", func(d *modem.TableData) *[]int16 { return &d.DownlinkData }},
	}
)

// Import makes the modem's tables from the three required arrays and from
// whichever waveforms and polynomial the file has. It gives a finding for
// every array that it looked for or came across.
func (s Source) Import() (*modem.Tables, []Finding, error) {
	i := importer{Source: s, data: modem.TableData{Origin: modem.OriginImported}}
	var problems []error
	for _, required := range requiredSlots {
		values, err := s.int16s(required.array)
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", required.array, err))
		}
		*required.in(&i.data) = values
		i.report(required.array, Imported, "%d entries", len(values))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, nil, err
	}
	var err error
	if i.tables, err = modem.NewTables(i.data); err != nil {
		return nil, nil, err
	}
	i.takePolynomial()
	i.checkTrellis()
	for _, waveform := range waveformSlots {
		i.takeWaveform(waveform)
	}
	others := slices.AppendSeq(slices.Collect(maps.Keys(s.Arrays)), maps.Keys(s.Unreadable))
	for _, finding := range i.findings {
		others = slices.DeleteFunc(others, func(array string) bool { return array == finding.Array })
	}
	slices.Sort(others)
	for _, array := range others {
		i.report(array, Unused, "")
	}
	return i.tables, i.findings, nil
}

func (s Source) int16s(array string) ([]int16, error) {
	if err := s.Unreadable[array]; err != nil {
		return nil, err
	}
	values, found := s.Arrays[array]
	if !found {
		return nil, errAbsent
	}
	narrow := make([]int16, len(values))
	for i, value := range values {
		if value < math.MinInt16 || value > math.MaxInt16 {
			return nil, fmt.Errorf("entry %d is %d, which does not fit in 16 bits", i, value)
		}
		narrow[i] = int16(value)
	}
	return narrow, nil
}
