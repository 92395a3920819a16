package recording

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
	"github.com/ecall/ecall/msd"
)

var bench = modem.BenchTables()

func silence(seconds float64) []int16 { return make([]int16, int(seconds*wav.Rate)) }

func control(tb testing.TB, message modem.Message, value uint8, times int) []int16 {
	tb.Helper()
	signal, err := modem.ControlSignal(bench, message, value)
	require.NoError(tb, err)
	return slices.Repeat(signal, times)
}

func uplink(tb testing.TB, tables *modem.Tables, versions int) []int16 {
	tb.Helper()
	data, err := msd.Message{ID: 1, VIN: "WVWZZZ1KZAW000001"}.Marshal()
	require.NoError(tb, err)
	signal, err := modem.UplinkSignal(tables, data, modem.Fast, versions)
	require.NoError(tb, err)
	return signal
}

// call is a whole transfer, with the vehicle on the left.
func call(tb testing.TB) (left, right []int16) {
	left = slices.Concat(control(tb, modem.MessageSend, 0, 2), silence(0.5), uplink(tb, bench, 1), silence(1.12))
	right = slices.Concat(silence(0.8), control(tb, modem.MessageStart, 0, 2), control(tb, modem.MessageNACK, 0, 3),
		control(tb, modem.MessageACK, 0, 2), control(tb, modem.MessageHigherLayerACK, 2, 1))
	return left, right
}

func open(tb testing.TB, channels ...[]int16) *Input {
	tb.Helper()
	var file bytes.Buffer
	require.NoError(tb, wav.Write(&file, channels...))
	in, err := Open("-", &file, wav.Format{})
	require.NoError(tb, err)
	return in
}

func ignore(Entry) error { return nil }

func TestTimelineIsInOrderOfStart(t *testing.T) {
	left, right := call(t)
	var out strings.Builder
	summary, err := Scan(t.Context(), open(t, left, right), bench, nil, Timeline(&out, 2))
	require.NoError(t, err)
	require.Equal(t, "2 START, 3 NACK, 2 ACK, 2 SEND, 1 HLACK, 1 MSD in 4.00 s", summary.String())
	require.Empty(t, summary.Notes())
	require.Regexp(t, `(?s)0\.400 +left +SEND.*1\.200 +right +START.*1\.300 +left +MSD +0\.99 clean +decoded from 1\.44 s`+
		`.*VIN +WVWZZZ1KZAW000001.*1\.600 +right +NACK.*3\.600 +right +HLACK 2 .*clear-down\n$`, out.String())
}

func TestMonoSavedAsStereoCountsOnce(t *testing.T) {
	signal := control(t, modem.MessageStart, 0, 2)
	summary, err := Scan(t.Context(), open(t, signal, signal), bench, nil, ignore)
	require.NoError(t, err)
	require.Equal(t, "2 START in 0.80 s", summary.String())
}

func TestNotesSayWhyNothingDecoded(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	noise := silence(1)
	for i := range noise {
		noise[i] = int16(random.Uint32())
	}
	data := bench.Data()
	slices.Reverse(data.Scrambling)
	other, err := modem.NewTables(data)
	require.NoError(t, err)

	for want, signal := range map[string][]int16{
		"no samples":             nil,
		"lasts 0.20 s":           silence(0.2),
		"silent":                 silence(1),
		"no sync frame":          noise,
		"clipped":                noise,
		"stops before its first": uplink(t, bench, 1)[:wav.Rate],
		"give --tables":          uplink(t, other, 1),
	} {
		var out bytes.Buffer
		summary, err := Scan(t.Context(), open(t, signal), bench, nil, JSONLines(&out, bench.Origin()))
		require.NoError(t, err)
		require.False(t, summary.Decoded(), want)
		require.Contains(t, strings.Join(summary.Notes(), "\n"), want)
		require.Empty(t, out.String())
	}
}

func TestNotesMissTheUplinkThatThePSAPAnswers(t *testing.T) {
	_, downlink := call(t)
	summary, err := Scan(t.Context(), open(t, downlink), bench, nil, ignore)
	require.NoError(t, err)
	require.True(t, summary.Decoded())
	require.Contains(t, strings.Join(summary.Notes(), "\n"), "the uplink was not recorded")
}

func TestScanStopsWhenCancelledAndChannelsAtItsLimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Scan(ctx, open(t, silence(1)), bench, nil, ignore)
	require.ErrorIs(t, err, context.Canceled)
	_, err = open(t, silence(2)).Channels(t.Context(), time.Second)
	require.ErrorIs(t, err, wav.ErrTooLong)
}

// looped is a raw recording of one transfer a minute.
func looped(tb testing.TB, minutes int) *Input {
	tb.Helper()
	left, right := call(tb)
	minute := slices.Concat(right, left, silence(52))
	raw, err := binary.Append(nil, binary.LittleEndian, minute)
	require.NoError(tb, err)
	var parts []io.Reader
	for range minutes {
		parts = append(parts, bytes.NewReader(raw))
	}
	in, err := Open("-", io.MultiReader(parts...), wav.Format{Encoding: wav.S16LE, Rate: wav.Rate, Channels: 1})
	require.NoError(tb, err)
	return in
}

// BenchmarkScan reports the most heap that is live, beyond the input, at any MSD of a recording.
func BenchmarkScan(b *testing.B) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for _, c := range []struct {
		name    string
		minutes int
		plot    bool
	}{{"minute", 1, false}, {"hour", 60, false}, {"minute-plot", 1, true}, {"hour-plot", 60, true}} {
		b.Run(c.name, func(b *testing.B) {
			var most int64
			for b.Loop() {
				in := looped(b, c.minutes)
				before := live()
				var plot *Plot
				if c.plot {
					plot = NewPlot("", 1)
				}
				summary, err := Scan(b.Context(), in, bench, plot, func(e Entry) error {
					if e.Message == modem.MessageMSD {
						most = max(most, live()-before)
					}
					return nil
				})
				require.NoError(b, err)
				require.Equal(b, c.minutes, summary.counts[modem.MessageMSD])
			}
			b.ReportMetric(float64(most)/1024, "live-KiB")
		})
	}
}
