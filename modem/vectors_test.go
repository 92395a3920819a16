package modem_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/internal/vectors"
	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

// These signals come from a second implementation of the same description,
// with made-up tables. They are not the reference modem's.

func madeUpTables(t *testing.T) *modem.Tables {
	t.Helper()
	loaded, err := rom.Load(vectors.Path(t, "inband/made_up_rom.txt"))
	require.NoError(t, err)
	return loaded.Tables
}

func vector(t *testing.T, name string) []int16 {
	t.Helper()
	samples, err := wav.ReadFile(vectors.Path(t, "inband/"+name), time.Minute)
	require.NoError(t, err)
	return samples
}

func sightingsIn(t *testing.T, name string) (sightings []modem.Sighting) {
	t.Helper()
	monitor := modem.NewMonitor(madeUpTables(t))
	for chunk := range slices.Chunk(vector(t, name), modem.FrameSamples) {
		var frame modem.Frame
		copy(frame[:], chunk)
		sightings = append(sightings, monitor.Process(&frame)...)
	}
	return append(sightings, monitor.Flush()...)
}

func countingMSD() (msd [modem.MSDBytes]byte) {
	for i := range msd {
		msd[i] = byte(i)
	}
	return msd
}

func vectorMessages() []modem.Sighting {
	return slices.Concat(
		slices.Repeat([]modem.Sighting{{Message: modem.MessageStart}}, 3),
		slices.Repeat([]modem.Sighting{{Message: modem.MessageNACK}}, 2),
		slices.Repeat([]modem.Sighting{{Message: modem.MessageACK}}, 2),
		slices.Repeat([]modem.Sighting{{Message: modem.MessageHigherLayerACK}}, 3),
		slices.Repeat([]modem.Sighting{{Message: modem.MessageHigherLayerACK, Value: 2}}, 3))
}

func TestUplinkMatchesTheVectorsSampleForSample(t *testing.T) {
	tables, msd := madeUpTables(t), countingMSD()
	for name, mode := range map[string]modem.Mode{"uplink-fast.wav": modem.Fast, "uplink-robust.wav": modem.Robust} {
		signal, err := modem.UplinkSignal(tables, msd[:], mode, 2-int(mode))
		require.NoError(t, err)
		assert.True(t, slices.Equal(vector(t, name), signal), name)
	}
}

func TestDownlinkMatchesTheVectorSampleForSample(t *testing.T) {
	tables := madeUpTables(t)
	var signal []int16
	for _, m := range vectorMessages() {
		samples, err := modem.ControlSignal(tables, m.Message, m.Value)
		require.NoError(t, err)
		signal = append(signal, samples...)
	}
	assert.True(t, slices.Equal(vector(t, "downlink.wav"), signal))
}

func TestUplinkVectorsDecode(t *testing.T) {
	const amrDelay = 40
	for name, want := range map[string]modem.Sighting{
		"uplink-fast.wav":       {Samples: 11520},
		"uplink-robust.wav":     {Samples: 19520, Mode: modem.Robust},
		"uplink-fast-amr59.wav": {Samples: 15200, At: 1237 + amrDelay},
	} {
		got := sightingsIn(t, name)
		require.Len(t, got, 1, name)
		assert.Equal(t, countingMSD(), got[0].MSD, name)
		assert.Equal(t, want.Mode, got[0].Mode, name)
		assert.InDelta(t, want.At, got[0].At, 1, name)
		assert.LessOrEqual(t, got[0].Samples, want.Samples+1, name)
	}
}

func TestDownlinkVectorsDecode(t *testing.T) {
	for name, first := range map[string]int{"downlink.wav": 0, "downlink-gsm.wav": 911} {
		got, want := sightingsIn(t, name), vectorMessages()
		require.Len(t, got, len(want), name)
		for i := range want {
			want[i].At, want[i].Samples, want[i].Reliable, want[i].Quality = int64(first+3200*i), 3200, true, got[i].Quality
		}
		assert.Equal(t, want, got, name)
	}
}
