package audio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCheckNamesThePartAndTheCause(t *testing.T) {
	for devices, want := range map[[3]string]string{
		{"", "", ""}: "",
		{"serial:a", "serial:b", "serial:b?rate=8000"}: "",
		{"alsa:hw:1", "alsa:hw:0", "alsa:hw:0"}:        "",
		{"oto", "", ""}:                                "network: oto only plays",
		{"", "oto", ""}:                                "microphone: oto only plays",
		{"serial:a", "", "serial:a"}:                   "network: its serial port cannot also serve",
		{"", "serial:b", "serial:b?rate=16000"}:        "loudspeaker: it shares the microphone's port",
		{"serial:a?baud=115200", "", ""}:               "network: 115200 baud is too slow",
	} {
		var c Config
		require.NoError(t, c.Network.UnmarshalText([]byte(devices[0])))
		require.NoError(t, c.Microphone.UnmarshalText([]byte(devices[1])))
		require.NoError(t, c.Loudspeaker.UnmarshalText([]byte(devices[2])))
		if want == "" {
			assert.NoError(t, c.Check(), devices)
		} else {
			assert.ErrorContains(t, c.Check(), want)
		}
	}
}
