package campaign

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/modem"
)

var downlinkRuns = flag.Int("downlink-runs", 4, "runs of five messages, for each codec and message")

// hearRuns plays runs of five equal messages to a sending IVS, each at a new frame phase.
func hearRuns(t *testing.T, line channel.Config, message modem.Message, heard func(*modem.IVS, modem.Event, int)) {
	t.Helper()
	signal, err := modem.ControlSignal(benchTables, message, 0)
	require.NoError(t, err)
	for run := range uint64(*downlinkRuns) {
		ivs, frames := modem.NewIVS(benchTables, modem.IVSConfig{}), 0
		require.NoError(t, ivs.Send(nil))
		line.Seed = run
		c, err := channel.New(line, channel.PartyFunc(func(in, _ *modem.Frame) {
			heard(ivs, ivs.Process(in, in), frames)
			frames++
		}))
		require.NoError(t, err)
		phase := rand.New(rand.NewPCG(run, 0)).IntN(modem.FrameSamples)
		samples := slices.Concat(make([]int16, phase), slices.Repeat(signal, 5), make([]int16, 2*modem.FrameSamples-phase))
		for frame := range slices.Chunk(samples, modem.FrameSamples) {
			c.Exchange((*modem.Frame)(frame), new(modem.Frame))
		}
	}
}

// A misread confirmation would hang up the call, and a misread NACK end the transfer.
func TestLossNeverTurnsOneMessageIntoAnother(t *testing.T) {
	allowed := map[modem.Message]modem.EventKind{
		modem.MessageStart: modem.EventRestart, modem.MessageNACK: modem.EventNone,
		modem.MessageACK: modem.EventLinkACK, modem.MessageHigherLayerACK: modem.EventHigherLayerACK,
	}
	for _, cell := range (Plan{Trials: 1, Conditions: []string{"loss-10", "bursts-10"}}).cells() {
		line := cell.condition.line
		line.Codec = cell.Codec
		for message, kind := range allowed {
			acted := 0
			hearRuns(t, line, message, func(_ *modem.IVS, event modem.Event, _ int) {
				if event.Kind != modem.EventNone {
					acted++
					assert.Equal(t, modem.Event{Kind: kind}, event, "%v through %s, %s", message, cell.Codec, cell.Condition)
				}
			})
			if kind == modem.EventLinkACK || kind == modem.EventHigherLayerACK {
				assert.GreaterOrEqual(t, acted, *downlinkRuns*3/4, "%v through %s, %s", message, cell.Codec, cell.Condition)
			}
		}
	}
}

func TestTheIVSNoticesMessagesEarlyThroughEveryCodec(t *testing.T) {
	for _, codec := range channel.Codecs() {
		latest := 0
		hearRuns(t, channel.Config{Codec: codec}, modem.MessageStart, func(ivs *modem.IVS, _ modem.Event, frame int) {
			if !ivs.Hearing() && frame < 100 {
				latest = max(latest, frame+1)
			}
		})
		t.Logf("%s: hearing from frame %d at the latest", codec, latest)
		assert.LessOrEqual(t, latest, 3, codec)
	}
}
