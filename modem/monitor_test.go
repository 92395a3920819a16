package modem

import (
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryControlMessageReadsEitherWayUpAtAnyPhase(t *testing.T) {
	messages := []control{start, nack, ack, send}
	for value := range uint8(16) {
		messages = append(messages, higherACK(value))
	}
	for i, c := range messages {
		signal := slices.Concat(silence(17*i), controls(t, bench, c))
		for inverted, line := range map[bool][]int16{false: signal, true: negated(signal)} {
			got := watch(bench, line)
			require.Len(t, got, 1)
			assert.Greater(t, got[0].Quality, 0.9)
			assert.Equal(t, Sighting{
				Message: c.message, Value: c.value, At: int64(17 * i), Samples: messageSamples,
				Quality: got[0].Quality, Inverted: inverted, Reliable: true,
			}, got[0])
		}
	}
}

func TestTheUplinkSurvives(t *testing.T) {
	msd := randomMSD(3)
	for _, mode := range []Mode{Fast, Robust} {
		signal := uplink(t, bench, msd, mode, Versions)
		blank := func(from, to int) []int16 { return slices.Concat(signal[:from], silence(to-from), signal[to:]) }
		smeared := slices.Clone(signal)
		for i := 4; i < len(signal); i++ {
			smeared[i] = signal[i]/2 - signal[i-1]/4 + signal[i-4]/3
		}
		for name, test := range map[string]struct {
			line     []int16
			versions int
		}{
			"inversion":            {negated(signal), 1},
			"DC":                   {mixed(signal, slices.Repeat([]int16{9000}, len(signal))), 1},
			"smearing":             {smeared, 1},
			"heavy noise":          {mixed(signal, noise(1, len(signal), 9000)), 3},
			"lost frames":          {blank(2200, 2900), 2},
			"a dropped frame":      {slices.Delete(slices.Clone(signal), 3000, 3160), 2},
			"a repeated 23 ms":     {slices.Concat(signal[:3000], signal[3000-185:]), 2},
			"a late start of tape": {signal[200:], 1},
		} {
			got := watch(bench, test.line)
			require.Len(t, got, 1, "%v: %s", mode, name)
			assert.Equal(t, [MSDBytes]byte(msd), got[0].MSD, "%v: %s", mode, name)
			assert.Equal(t, mode, got[0].Mode, name)
			assert.LessOrEqual(t, got[0].Samples, mode.frames(test.versions)*FrameSamples, "%v: %s", mode, name)
		}
	}
}

func TestATransmissionThatNeverDecodesIsReported(t *testing.T) {
	foreign := uplink(t, otherTables(t), randomMSD(1), Fast, 2)
	for name, test := range map[string]struct {
		signal []int16
		want   []control
	}{
		"at the end":     {foreign, []control{{message: MessageUndecoded}}},
		"before silence": {slices.Concat(foreign, silence(SampleRate*3)), []control{{message: MessageUndecoded}}},
		"before another": {slices.Concat(foreign, uplink(t, bench, nil, Fast, 1)), []control{{message: MessageUndecoded}, {message: MessageMSD}}},
	} {
		assert.Equal(t, test.want, messagesIn(test.signal), name)
	}
	assert.Equal(t, 2, watch(bench, foreign)[0].Versions)
}

func TestNoiseAndLoneFragmentsAreNotMessages(t *testing.T) {
	assert.Empty(t, watch(bench, noise(1, 20*SampleRate, 5000)))
	assert.Empty(t, watch(bench, uplink(t, bench, randomMSD(1), Fast, Versions)[syncSamples:]))
}

// FuzzReceivers splices arbitrary samples into a transmission.
func FuzzReceivers(f *testing.F) {
	f.Add([]byte{0, 0x80, 0xFF, 0x7F}, uint16(2000), uint16(900))
	f.Add([]byte{}, uint16(4700), uint16(240))
	msd := randomMSD(1)
	signal := uplink(f, bench, msd, Fast, 2)
	f.Fuzz(func(t *testing.T, raw []byte, at, length uint16) {
		period := make([]int16, len(raw)/2+1)
		for i := range len(raw) / 2 {
			period[i] = int16(binary.LittleEndian.Uint16(raw[2*i:]))
		}
		splice := silence(int(length))
		repeat(splice, period)
		line := slices.Insert(slices.Clone(signal), int(at)%len(signal), splice...)
		play(NewIVS(bench, IVSConfig{}), line)
		for _, s := range watch(bench, line) {
			if s.Message == MessageMSD {
				require.Equal(t, msd, s.MSD[:])
			}
		}
	})
}
