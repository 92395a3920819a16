package profile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/textfile"
)

func load(t *testing.T, text string) (Profile, error) {
	path := filepath.Join(t.TempDir(), "own.toml")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return Load(path)
}

func TestBuiltInProfilesMarkEveryString(t *testing.T) {
	require.Equal(t, []string{"generic", "quectel", "simcom", "telit", "ublox"}, Names())
	for _, name := range Names() {
		profile, err := Load(strings.ToUpper(name))
		require.NoError(t, err)
		require.Equal(t, name, profile.Name)
		require.Equal(t, 8000, profile.Audio.Rate.Hz)
		require.Equal(t, name == "telit", len(profile.Modem.Requested) > 0 && len(profile.Modem.Acknowledged) > 0)

		text, err := builtIn.ReadFile("builtin/" + name + ".toml")
		require.NoError(t, err)
		count := func(part string) int { return strings.Count(string(text), part) }
		require.Equal(t, count("{ at = ")+count("{ line = "), count(", confirmed = "))
	}
}

func TestAFileReplacesOnlyItsOwnKeys(t *testing.T) {
	profile, err := load(t, "\ufeffformat = 1\r\nbase = 'Quectel'\r\n[audio]\r\nrate = 16000\r\non = [{ at = 'at+qpcmv=1,2' }]\r\n"+
		"[[init]]\r\nat = 'AT+QDAI=1'\r\n[dial]\r\nmanual = []\r\n")
	require.NoError(t, err)
	require.Equal(t, "own", profile.Name)
	require.Equal(t, 16000, profile.Audio.Rate.Hz)
	require.Equal(t, []Step{{AT: setting{commandText{"AT+QPCMV=1,2"}}}}, profile.Audio.On, "the base's mark does not carry over")
	require.Equal(t, []Step{{AT: setting{commandText{"AT+QDAI=1"}}}}, profile.Init)
	require.Empty(t, profile.Dial.Manual)
	require.Equal(t, "AT+QECALL=1,1,1", profile.Dial.Automatic[0].Text(0))
	require.True(t, profile.Audio.Early)
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"name = 'x'":                  ":1: a profile begins with format = 1",
		"\nformat = 2\nnovel = 1":     ":2: format 2 is not known",
		"format = 1\nbase = 'huawei'": `:2: unknown base "huawei"`,
	} {
		_, err := load(t, text)
		assert.ErrorContains(t, err, "own.toml"+want)
	}
	for text, want := range map[string]string{
		"[audio]\nrat = 8000":                                             `:3: unknown key "audio.rat"`,
		"[audio]\nrate = 44100":                                           ":3: rate 44100 is not supported",
		"[dial]\ntimeout = 30":                                            `:3: "30" is not a time`,
		"init = [\n{ at = 'AT+CSQ' },\n{ at = '+X' }]":                    `:4: "+X" is not an AT command`,
		"init = ['AT+CSQ']":                                               `:2: want a list of entries such as`,
		"init = [{ at = 'ATZ' }]":                                         `:2: "ATZ" is not allowed here`,
		"init = [{ at = 'AT+CSQ;D112;' }]":                                `:2: "AT+CSQ;D112;" is not allowed here`,
		"init = [{ at = 'AT+CECALL=2' }]":                                 `:2: "AT+CECALL=2" could place a call`,
		"init = [{ at = 'AT+CFUN=1,1' }]":                                 `:2: "AT+CFUN=1,1" could reset`,
		"init = [{ at = 'AT+CPIN=1234' }]":                                `:2: AT+CPIN could block the card`,
		"init = [{ at = 'ATH' }]":                                         `:2: init: ATH ends a call`,
		"init = [{ confirmed = true }]":                                   `:2: init: an entry has no command`,
		"init = [{ at = 'AT+X={number}' }]":                               `:2: {number} cannot be filled in here`,
		"dial.manual = [{ at = 'AT+GO=1' }]\ninit = [{ at = 'AT+GO=2' }]": ":3: init: AT+GO is also under [dial]",
		"[modem]\nload = [{ at = 'AT+X' }]":                               ":3: modem.load: no command takes the MSD",
		"[events]\ncall = [{ line = '*' }]":                               ":3: a line must begin with fixed text",
		"[events]\ncall = [{}]":                                           ":3: events.call: an entry has no line",
		"hang_up = []":                                                    ":2: hang_up: at least one",
		"scan = 'yes'":                                                    ":2: want true or false",
		"scan = ":                                                         ":2: ",
	} {
		_, err := load(t, "format = 1\n"+text)
		assert.ErrorContains(t, err, "own.toml"+want)
	}
	_, err := load(t, strings.Repeat("#", maxFile+1))
	require.ErrorIs(t, err, textfile.ErrTooLarge)
	_, err = Load("quectle")
	require.ErrorContains(t, err, "want one of generic, quectel")
}

func TestVendorLines(t *testing.T) {
	quectel, _ := Load("quectel")
	require.True(t, quectel.Events.Connected.Has(`+QIND: "ccinfo",2,0,0,0,0,"5550100",129`))
	require.False(t, quectel.Events.Connected.Has(`+QIND: "ccinfo",1,1,0,1,0,"",128`), "a data session")
	require.True(t, quectel.Events.Ended.Has(`+QIND:"ccinfo",2,0,-1,0,0,"5550100",129`))
	simcom, _ := Load("simcom")
	require.True(t, simcom.Events.Ended.Has("VOICE CALL: END: 000012"))
	telit, _ := Load("telit")
	require.True(t, telit.Events.Connected.Has("#ECAM: 0,3,1,,,"))
	require.False(t, telit.Modem.Received.Has("#ECALLEV: 16"))
	value, found := telit.Modem.Acknowledged.Value("#ECALLEV: 2,2")
	require.True(t, found)
	require.Equal(t, 2, value)
}

func FuzzParse(f *testing.F) {
	for _, name := range Names() {
		text, _ := builtIn.ReadFile("builtin/" + name + ".toml")
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		profile, err := parse("fuzz", text, false)
		if err != nil {
			return
		}
		for _, steps := range profile.steps() {
			for _, step := range steps {
				command := step.Command([]byte{0xd1, 0x12}).Text
				require.NoError(t, at.CheckText(command))
				require.NotRegexp(t, `(?i)^AT *D|;`, command)
			}
		}
		for _, matches := range profile.matches() {
			require.False(t, matches.Has(""))
		}
	})
}
