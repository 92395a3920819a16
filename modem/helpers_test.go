package modem

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	bench = BenchTables()

	start, nack = control{message: MessageStart}, control{message: MessageNACK}
	ack, send   = control{message: MessageACK}, control{message: MessageSend}
	gap         = control{} // a message's worth of silence
)

func higherACK(value uint8) control { return control{MessageHigherLayerACK, value} }

func times(n int, c control) []control { return slices.Repeat([]control{c}, n) }

func controls(tb testing.TB, tables *Tables, messages ...control) (signal []int16) {
	tb.Helper()
	for _, c := range messages {
		samples := make([]int16, messageSamples)
		if c != gap {
			var err error
			samples, err = ControlSignal(tables, c.message, c.value)
			require.NoError(tb, err)
		}
		signal = append(signal, samples...)
	}
	return signal
}

func uplink(tb testing.TB, tables *Tables, msd []byte, mode Mode, versions int) []int16 {
	tb.Helper()
	signal, err := UplinkSignal(tables, msd, mode, versions)
	require.NoError(tb, err)
	return signal
}

func randomMSD(seed uint64) []byte {
	random := rand.New(rand.NewPCG(seed, 0))
	msd := make([]byte, MSDBytes)
	for i := range msd {
		msd[i] = byte(random.Uint32())
	}
	return msd
}

// changed returns the bench tables with a change.
func changed(tb testing.TB, change func(*TableData)) *Tables {
	tb.Helper()
	data := bench.Data()
	change(&data)
	tables, err := NewTables(data)
	require.NoError(tb, err)
	return tables
}

// otherTables make an uplink that the bench tables cannot decode.
func otherTables(tb testing.TB) *Tables {
	return changed(tb, func(d *TableData) { slices.Reverse(d.Redundancy) })
}

// eachFrame pads the last frame with silence.
func eachFrame(signal []int16, process func(*Frame)) {
	for chunk := range slices.Chunk(signal, FrameSamples) {
		var frame Frame
		copy(frame[:], chunk)
		process(&frame)
	}
}

type end interface{ Process(in, out *Frame) Event }

// play gives an end a signal, in place, and returns its events and its output.
func play(m end, signal []int16) (events []Event, output []int16) {
	eachFrame(signal, func(frame *Frame) {
		if event := m.Process(frame, frame); event != (Event{}) {
			events = append(events, event)
		}
		output = append(output, frame[:]...)
	})
	return events, output
}

func watch(tables *Tables, signal []int16) (sightings []Sighting) {
	monitor := NewMonitor(tables)
	eachFrame(signal, func(frame *Frame) { sightings = append(sightings, monitor.Process(frame)...) })
	return append(sightings, monitor.Flush()...)
}

// messagesIn lists what a signal holds.
func messagesIn(signal []int16) (messages []control) {
	for _, s := range watch(bench, signal) {
		messages = append(messages, control{s.Message, s.Value})
	}
	return messages
}

func silence(samples int) []int16 { return make([]int16, samples) }

func negated(signal []int16) []int16 {
	out := make([]int16, len(signal))
	for i, sample := range signal {
		out[i] = -sample
	}
	return out
}

func mixed(a, b []int16) []int16 {
	out := slices.Clone(a)
	for i := range min(len(a), len(b)) {
		out[i] = saturate(int(a[i]) + int(b[i]))
	}
	return out
}
