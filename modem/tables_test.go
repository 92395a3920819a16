package modem

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBenchTablesNeverChange(t *testing.T) {
	data := bench.Data()
	sum := sha256.Sum256(fmt.Append(nil, data.Scrambling, data.Interleaver, data.Redundancy))
	assert.Equal(t, "051736f41859c836", fmt.Sprintf("%x", sum[:8]), "old recordings would no longer decode")
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(data.Redundancy))), codedBits, "every coded bit is sent")
}

// wholeExchange is a signal in which every table and convention has a part.
func wholeExchange(t *testing.T, tables *Tables) []int16 {
	t.Helper()
	signal := slices.Concat(controls(t, tables, higherACK(6)), uplink(t, tables, randomMSD(1), Fast, 2), uplink(t, tables, randomMSD(1), Robust, 1))
	// Without most of the first data part, the decoder must lean on the parity.
	clear(signal[messageSamples+syncSamples+4*FrameSamples:][:12*FrameSamples])
	got := watch(tables, signal)
	require.Len(t, got, 3)
	require.Equal(t, control{got[0].Message, got[0].Value}, higherACK(6))
	require.Equal(t, randomMSD(1), got[1].MSD[:])
	require.Equal(t, randomMSD(1), got[2].MSD[:])
	require.Zero(t, got[0].At)
	return signal
}

func TestBothEndsHonourEveryCombinationOfConventions(t *testing.T) {
	var signals [][]int16
	for n := range 32 {
		signal := wholeExchange(t, changed(t, func(d *TableData) {
			d.Conventions = Conventions{n&1 != 0, n&2 != 0, n&4 != 0, n&8 != 0, n&16 != 0}
		}))
		require.False(t, slices.ContainsFunc(signals, func(other []int16) bool { return slices.Equal(signal, other) }), n)
		signals = append(signals, signal)
	}
}

func TestTailBeforeParityMovesOnlyTheSecondTail(t *testing.T) {
	for theirs, ours := range map[int16]int16{1150: 1150, 1151: 1154, 2301: 2304, 2302: 1151, 2304: 1153, 2305: 2305} {
		assert.Equal(t, ours, fromTailBeforeParity(theirs))
	}
}

func TestOptionalArraysAreUsedWhereGiven(t *testing.T) {
	generated, usual := GeneratedData(), wholeExchange(t, bench)
	rotated := func(x []int16, by int) []int16 { return slices.Concat(x[by:], x[:by]) }
	for name, change := range map[string]func(*TableData){
		"polynomial":    func(d *TableData) { d.CRCPolynomial = 0x13127C35 },
		"sync frame":    func(d *TableData) { d.SyncFrame = append(slices.Clone(generated.SyncFrame[30:]), silence(30)...) },
		"fast tone":     func(d *TableData) { d.FastTone = rotated(generated.FastTone, 4) },
		"robust tone":   func(d *TableData) { d.RobustTone = rotated(generated.RobustTone, 4) },
		"fast pulse":    func(d *TableData) { d.FastPulse = rotated(generated.FastPulse, 2) },
		"robust pulse":  func(d *TableData) { d.RobustPulse = negated(generated.RobustPulse) },
		"downlink data": func(d *TableData) { d.DownlinkData = rotated(generated.DownlinkData, fieldSamples+3) },
	} {
		t.Run(name, func(t *testing.T) { assert.False(t, slices.Equal(usual, wholeExchange(t, changed(t, change)))) })
	}
}

func TestBadTablesAreRefusedByName(t *testing.T) {
	for want, change := range map[string]func(*TableData){
		"scrambling sequence: has 0 entries, not 1148": func(d *TableData) { d.Scrambling = nil },
		"scrambling sequence: entry 5 is 2":            func(d *TableData) { d.Scrambling[5] = 2 },
		"interleaver: entry 9 repeats":                 func(d *TableData) { d.Interleaver[9] = d.Interleaver[0] },
		"redundancy versions: entry 0 is 3456":         func(d *TableData) { d.Redundancy[0] = codedBits },
		"CRC polynomial":                               func(d *TableData) { d.CRCPolynomial = 0x587C919 },
		"fast pulse: is flat":                          func(d *TableData) { d.FastPulse = silence(16) },
		"sync frame: does not hold":                    func(d *TableData) { d.SyncFrame = noise(1, syncTableSamples, 5000) },
		"unknown origin":                               func(d *TableData) { d.Origin = 3 },
	} {
		data := bench.Data()
		change(&data)
		_, err := NewTables(data)
		assert.ErrorContains(t, err, want)
	}
}

func TestTableFileKeepsEverything(t *testing.T) {
	tables := changed(t, func(d *TableData) {
		*d = d.completed()
		d.Origin, d.Conventions.SymbolLSBFirst, d.Settled.ACKLowBitsFirst = OriginVerified, true, true
	})
	parsed, err := ParseTables(append([]byte("\uFEFF"), tables.Marshal()...))
	require.NoError(t, err)
	assert.Equal(t, tables.Data(), parsed.Data())
	assert.Equal(t, "verified", parsed.Origin().String())
}

func TestBadTableFilesAreRefusedWithTheCause(t *testing.T) {
	edited := func(old, with string) []byte { return bytes.Replace(bench.Marshal(), []byte(old), []byte(with), 1) }
	for want, file := range map[string][]byte{
		"over the limit":    make([]byte, MaxTableFileBytes+1),
		"not a table file":  bench.Marshal()[:1000],
		`"format" is not`:   []byte("{}"),
		"has version 2":     edited(`"version":1`, `"version":2,"novelty":0`),
		`"byte_msb_first"`:  edited("byte_lsb_first", "byte_msb_first"),
		`origin "approved"`: edited(`"bench"`, `"approved"`),

		`"origin" is missing`:                            edited(`"origin":"bench",`, ""),
		`"origin" is missing: it must be`:                edited(`"bench"`, "null"),
		`"origin" cannot hold the JSON number`:           edited(`"bench"`, "2"),
		`"version" cannot hold the JSON string`:          edited(`"version":1`, `"version":"1"`),
		`"byte_lsb_first" cannot hold the JSON number`:   edited("false", "0"),
		`"scrambling" cannot hold the JSON number 40000`: edited(`"scrambling":[`, `"scrambling":[40000,`),
		"it must be a JSON object":                       []byte("[]"),
	} {
		_, err := ParseTables(file)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParseTables(f *testing.F) {
	f.Add(bench.Marshal())
	f.Add([]byte(`{"format":"ecall-modem-tables","version":1,"scrambling":[1]}`))
	f.Fuzz(func(t *testing.T, file []byte) {
		tables, err := ParseTables(file)
		if err != nil {
			return
		}
		again, err := ParseTables(tables.Marshal())
		require.NoError(t, err)
		require.Equal(t, tables.Data(), again.Data())
		watch(tables, uplink(t, tables, nil, Fast, 1))
	})
}
