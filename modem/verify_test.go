package modem

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var verifyMSD = []byte("\x03 an MSD that both sides know")

// importedWith returns the bench tables posing as imported ones, after a change.
func importedWith(t *testing.T, change func(*TableData)) *Tables {
	t.Helper()
	data := BenchTables().Data()
	data.Origin = OriginImported
	change(&data)
	tables, err := NewTables(data)
	require.NoError(t, err)
	return tables
}

func importedUnder(t *testing.T, s conventionSet) *Tables {
	return importedWith(t, func(d *TableData) { d.Conventions = s.conventions() })
}

func recordedUplink(t *testing.T, sender *Tables, msd []byte, mode Mode, versions int) []int16 {
	t.Helper()
	signal, err := UplinkSignal(sender, msd, mode, versions)
	require.NoError(t, err)
	return append(make([]int16, 333), signal...)
}

func recordedACKs(t *testing.T, sender *Tables, values ...uint8) (signal []int16) {
	t.Helper()
	for _, value := range values {
		message, err := ControlSignal(sender, MessageHigherLayerACK, value)
		require.NoError(t, err)
		signal = append(signal, message...)
	}
	return signal
}

func TestVerifySettlesEveryCombination(t *testing.T) {
	const all = uplinkConventions | ackOrder
	imported := importedUnder(t, 0)
	for truth := range all + 1 {
		sender := importedUnder(t, truth)
		uplink, err := VerifyUplink(imported, verifyMSD, recordedUplink(t, sender, verifyMSD, Fast, 1))
		require.NoError(t, err, truth)
		require.Equal(t, uplinkConventions.conventions(), uplink.Settled)
		require.Equal(t, Agreement{blockBits, blockBits}, uplink.Systematic)
		require.Equal(t, versionBits-blockBits, uplink.Parity[0].Agreeing+uplink.Parity[1].Agreeing)

		ack, err := VerifyACK(uplink.Tables, 2, recordedACKs(t, sender, 0, 2))
		require.NoError(t, err, truth)
		require.Equal(t, ackOrder.conventions(), ack.Settled)
		got := ack.Tables.Data()
		require.Equal(t, truth.conventions(), got.Conventions)
		require.Equal(t, all.conventions(), got.Settled)
		require.Equal(t, OriginVerified, got.Origin)
	}
}

func TestVerifyOnAPoorLineAfterAnotherTransfer(t *testing.T) {
	sender := importedUnder(t, uplinkConventions)
	line := slices.Concat(
		recordedUplink(t, sender, []byte("an earlier MSD"), Fast, 1), make([]int16, 2*SampleRate),
		recordedUplink(t, sender, verifyMSD, Robust, 2), make([]int16, 3*SampleRate))
	random := rand.New(rand.NewPCG(1, 2))
	for i, sample := range line {
		line[i] = -sample/4 + 1000 + int16(500*random.NormFloat64())
	}
	got, err := VerifyUplink(importedUnder(t, 0), verifyMSD, make([]int16, 999), line)
	require.NoError(t, err)
	require.Equal(t, sender.Data().Conventions, got.Tables.Data().Conventions)
	require.Equal(t, 2*versionBits, got.Systematic.Compared+got.Parity[0].Compared+got.Parity[1].Compared)
}

func TestVerifyLeavesOpenWhatTheRecordingCannotShow(t *testing.T) {
	imported, sender := importedUnder(t, 0), importedUnder(t, byteOrder|bufferOrder|ackOrder)
	symmetric := []byte{0x18, 0xff, 0x81}
	got, err := VerifyUplink(imported, symmetric, recordedUplink(t, sender, symmetric, Fast, 1))
	require.NoError(t, err)
	require.Equal(t, (uplinkConventions &^ byteOrder).conventions(), got.Settled)
	require.Equal(t, bufferOrder.conventions(), got.Tables.Data().Conventions)
	require.Equal(t, OriginImported, got.Tables.Origin())

	for value, sent := range map[uint8][]uint8{0: {0}, 5: {5}, 2: {2, 8}} {
		got, err := VerifyACK(imported, value, recordedACKs(t, sender, sent...))
		require.NoError(t, err)
		require.Zero(t, got.Settled)
		require.Equal(t, imported.Data(), got.Tables.Data())
	}
}

func TestVerifyPromotesOnlyImportedTablesAndOnlyByAnUplink(t *testing.T) {
	bench := BenchTables()
	got, err := VerifyUplink(bench, verifyMSD, recordedUplink(t, bench, verifyMSD, Fast, 1))
	require.NoError(t, err)
	require.Equal(t, OriginBench, got.Tables.Origin())

	got, err = VerifyACK(importedUnder(t, 0), 2, recordedACKs(t, bench, 2))
	require.NoError(t, err)
	require.Equal(t, OriginImported, got.Tables.Origin())

	_, err = VerifyACK(got.Tables, 8, recordedACKs(t, bench, 2))
	require.ErrorIs(t, err, ErrContradiction)
}

func TestVerifyRefusals(t *testing.T) {
	imported := importedUnder(t, 0)
	sentWith := func(change func(*TableData)) []int16 {
		return recordedUplink(t, importedWith(t, change), verifyMSD, Fast, 1)
	}
	nextMSD := append([]byte{2}, verifyMSD[1:]...)
	for want, signal := range map[string][]int16{
		"no uplink":         recordedACKs(t, imported, 0),
		"ends before":       recordedUplink(t, imported, verifyMSD, Fast, 1)[:SampleRate],
		"given: 0220616E20": recordedUplink(t, importedUnder(t, byteOrder|symbolOrder), nextMSD, Fast, 1),
		"has other tables":  sentWith(func(d *TableData) { slices.Reverse(d.Scrambling) }),
		// On a clean line this may well decode, from the systematic bits alone.
		"parity is not confirmed": sentWith(func(d *TableData) { slices.Reverse(d.Interleaver) }),
	} {
		_, err := VerifyUplink(imported, verifyMSD, signal)
		require.ErrorContains(t, err, want)
	}
	_, err := VerifyUplink(imported, make([]byte, MSDBytes+1))
	require.ErrorIs(t, err, ErrMSDTooLong)
	_, err = VerifyACK(imported, 2, recordedACKs(t, imported, 3))
	require.ErrorContains(t, err, "read as [3]")
	_, err = VerifyACK(imported, 2, make([]int16, SampleRate))
	require.ErrorContains(t, err, "no clear higher-layer ACK")
}
