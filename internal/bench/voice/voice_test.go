package voice

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/modem"
)

func sounds(samples []int16) (heard []Sound) {
	var ear Ear
	for i := 0; i+100 <= len(samples); i += 100 {
		if sound, changed := ear.Hear(samples[i : i+100]); changed {
			heard = append(heard, sound)
		}
	}
	return heard
}

func TestEarTellsTheSpeakersApart(t *testing.T) {
	line := make([]int16, 4*modem.SampleRate)
	Speak(Occupant, line[modem.SampleRate:2*modem.SampleRate])
	Speak(Operator, line[2*modem.SampleRate:3*modem.SampleRate])
	require.Equal(t, []Sound{Occupant, Operator, Silence}, sounds(line))
}

func TestEarTakesNoModemSignalForAVoice(t *testing.T) {
	tables := modem.BenchTables()
	for _, mode := range []modem.Mode{modem.Fast, modem.Robust} {
		signal, err := modem.UplinkSignal(tables, []byte("any MSD"), mode, modem.Versions)
		require.NoError(t, err)
		require.Equal(t, []Sound{Modem}, sounds(signal))
	}
	for message := modem.MessageStart; message <= modem.MessageHigherLayerACK; message++ {
		signal, err := modem.ControlSignal(tables, message, 0)
		require.NoError(t, err)
		require.Equal(t, []Sound{Modem}, sounds(signal))
	}
}
