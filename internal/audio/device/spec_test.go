package device

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Spec{
		"":                    {},
		"None":                {},
		"oto":                 {Kind: Oto},
		"oto?rate=16000":      {Kind: Oto, Rate: Wideband},
		"ALSA: plughw:1,0":    {Kind: ALSA, Name: "plughw:1,0"},
		"alsa:hw:CARD=EC25":   {Kind: ALSA, Name: "hw:CARD=EC25"},
		"serial:/dev/ttyUSB4": {Kind: Serial, Name: "/dev/ttyUSB4"},
		"serial:/dev/ttyS1?rate=16000&baud=921600": {Kind: Serial, Name: "/dev/ttyS1", Rate: Wideband, Baud: 921600},
	} {
		got, err := Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got)
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"/dev/ttyUSB4":           `want "serial:PATH"`,
		"serial:":                "a name must follow",
		"oto:hw:1":               "cannot choose a device",
		"alsa:a\x1bb":            "control character",
		"alsa:hw?rate=44100":     "rate must be 8000 or 16000",
		"alsa:hw?baud=9600":      `unknown setting "baud"`,
		"serial:a?baud=fast":     "positive number",
		strings.Repeat("a", 513): "at most 512 bytes",
	} {
		_, err := Parse(text)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("serial:/dev/ttyS1?rate=16000&baud=921600")
	f.Add("alsa:hw:1,0")
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := Parse(text)
		if err != nil {
			return
		}
		written, err := spec.MarshalText()
		require.NoError(t, err)
		var again Spec
		require.NoError(t, again.UnmarshalText(written))
		assert.Equal(t, spec, again)
	})
}
