package scenario

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMistakesAreReportedByLine(t *testing.T) {
	for line, want := range map[string]string{
		"expcet psap msd":                              "other lines with title",
		"never netwrok dial":                           `unknown source "netwrok"`,
		"never network dail":                           `unknown entry of network "dail"`,
		"never network dial flga=manual":               `unknown field "flga"`,
		"never network dial flag=manul":                "want one of none, manual, automatic",
		"never network dial flag>3":                    "cannot be tested with >",
		"never network dial flag = manual":             "without spaces",
		"never daemon fault part=gps":                  `unknown part "gps"`,
		"never daemon dialling part=gnss":              `unknown field "part"`,
		"never psap msd id=one":                        "needs a number",
		"never psap msd id=nan":                        "needs a number",
		"never psap text text~":                        "nothing to look for",
		"never network invite":                         "needs a SIP PSAP",
		`never "network" "invite"`:                     "needs a SIP PSAP",
		"never psap msd within 3s":                     `"within" has no place`,
		"never psap":                                   "a source and a name",
		"expect psap msd within 4":                     "not a time",
		"expect psap msd after 5s within 4s":           "later than",
		`expect psap text text="open`:                  "not closed",
		"count many psap msd":                          "needs a number",
		"check lamp status=on":                         `unknown subject "lamp"`,
		"check status":                                 "the form is",
		"check status state=asleep":                    `unknown state "asleep"`,
		"check faults gps=ok":                          `unknown field "gps"`,
		"wait -1s":                                     "not a time",
		"wait 49h":                                     "not a time",
		"rig module=nokia":                             "unknown personality",
		"rig at=91,0":                                  "LATITUDE,LONGITUDE",
		"sip bye":                                      "needs a SIP PSAP",
		"media add smell":                              "medium",
		"set timers.t11 = '5s'":                        "the nearest known is timers.t1",
		"set timers.t1 = 5":                            "a time in quotes",
		"trigger $kind":                                `unknown variable "kind"`,
		"each quirk except sulks":                      `unknown quirk "sulks"`,
		"each x in a a":                                "come once",
		"each colour":                                  "the form is",
		"case one two":                                 "not NAME=VALUE",
		"text " + strings.Repeat("a", 3000):            "2048 bytes",
		`set ims.camera = "exec:touch pwned"`:          "the rig's to supply",
		`set ims.video_out = "/tmp/x"`:                 "the rig's to supply",
		`set ims.files_dir = "/tmp"`:                   "the rig's to supply",
		`set ims.proxy = "127.0.0.1:5060"`:             "the rig's to supply",
		`set cellular.port = "/dev/ttyUSB2"`:           "the rig's to supply",
		`set cellular.profile = "./mine.toml"`:         "must be one of",
		`set ims = { camera = "exec:touch pwned" }`:    "not the key of a setting",
		`set ims."camera" = "exec:touch pwned"`:        "not the key of a setting",
		`set ims.user = """`:                           "ims.user",
		`set ims.user = "a" camera = "exec:touch pwn"`: "ims.user",
	} {
		_, err := parse("a", "a.scenario", []byte("# a comment\n\n"+line+"\nexpect psap msd\n"))
		require.ErrorContains(t, err, "a.scenario:3: ", line)
		require.ErrorContains(t, err, want, line)
	}
}

func TestMistakesOfAWholeFile(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "could show nothing",
		"daemon start\ncrash":           "could show nothing",
		"crash\nrig sip=udp":            "a:2: the rig is described before",
		"each x in a\neach x in b":      "a:2: ",
		"case a x=1\ncase b\nwait ${x}": "a:3: ",
		"each quirk\neach flaw":         "256 variants",
		strings.Repeat("crash\n", 501):  "a:501: a scenario can have 500 lines",
		strings.Repeat("crush\n", 30):   "and 10 more mistakes",
		"each quirk\n" + strings.Repeat("crash\n", 400): "10000 lines in all",
		"crash\x00\x00": "zero bytes",
	} {
		_, err := parse("a", "a", []byte(text))
		require.ErrorContains(t, err, want, text)
	}
}

func TestVariantsAreEveryCombination(t *testing.T) {
	all, err := parse("a", "a", []byte(`Title On $profile
each profile except generic simcom ublox
case plain first="" cost=1
case Pressed first="button hold" cost=2
rig module=$profile
$first
EXPECT at command line~AT#ECAM|“$$ $cost # $case”  # a comment
`))
	require.NoError(t, err)
	var names []string
	for _, s := range all {
		names = append(names, s.Name())
	}
	require.Equal(t, []string{"a:quectel,plain", "a:quectel,Pressed", "a:telit,plain", "a:telit,Pressed"}, names)
	require.Len(t, all[0].Script, 2)
	require.Equal(t, "On telit", all[3].Title)
	require.Equal(t, `EXPECT at command line~AT#ECAM|"$ 2 # Pressed"`, all[3].Script[2].Text)
	require.Equal(t, 7, all[3].Script[2].Number)
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		return path
	}
	one := write("one.scenario", "\ufeffeach x in a b\r\ncount 0 psap msd\r\n")
	write("deep/two.SCENARIO", "count 0 psap msd")
	write(".hidden/three.scenario", "nonsense")
	large := write("notes.txt", strings.Repeat("#", maxFileBytes+1))
	for arguments, want := range map[string]int{
		dir: 3, one: 2, one + ":b": 1, dir + " " + one: 3,
		"call/automatic": 5, "Call/Automatic:telit": 1, "button/": 3, "call/pre-emption:test,telit": 1,
	} {
		found, err := Load(strings.Fields(arguments)...)
		require.NoError(t, err)
		require.Len(t, found, want, arguments)
	}
	for argument, want := range map[string]string{
		"call/automatc": "--list", "call/automatic:nokia": "--list", "": "--list", large: "too large", t.TempDir(): "holds no",
	} {
		_, err := Load(argument)
		require.ErrorContains(t, err, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range []string{"call/automatic", "sip/malformed", "gnss/states", "vehicle-data/can-trigger", "redial/never-connected"} {
		text, err := Source(name)
		require.NoError(f, err)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		all, err := parse("a", "a", text)
		require.Equal(t, err == nil, len(all) > 0)
		require.LessOrEqual(t, len(all), maxVariants)
	})
}
