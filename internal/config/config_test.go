package config

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const sound = `mode = "live"

[vehicle]
vin = "WVWZZZ1KZAW000001"
propulsion = [
  "diesel",
]
type = "M1"

[cellular]
port = "/dev/ttyUSB2"

[timers]
t1 = "3s"

[gpio.airbag]
chip = "gpiochip0"
mode = "pulse"
deployed = { min_hz = 100, max_hz = 300.5 }
`

func parse(old, replacement string) *File {
	return Parse("ecall.toml", []byte(strings.Replace(sound, old, replacement, 1)))
}

func TestASoundFile(t *testing.T) {
	f := parse("", "")
	require.NoError(t, f.Err())
	require.Equal(t, Live, f.Mode)
	t1, err := f.Timers.T1.Parse()
	require.NoError(t, err)
	require.Equal(t, 3*time.Second, t1)
	require.Equal(t, Rates{100, 300.5}, f.GPIO.Airbag.Deployed)
	require.Nil(t, f.IMS)
}

func TestASlipIsNamedAndCostsOnlyItself(t *testing.T) {
	for want, edit := range map[string][2]string{
		`line 4: vehicle.vim: unknown key; the nearest known is vehicle.vin`:                   {`vin =`, `vim =`},
		`line 4: vehicle.vin: must be text in straight quotes`:                                 {`"WVWZZZ1KZAW000001"`, `WVWZZZ1KZAW000001`},
		`line 4: vehicle.vin: must be text in straight quotes ("...")`:                         {`"WVWZZZ1KZAW000001"`, `5`},
		`line 4: vehicle.vin: must be text`:                                                    {`"WVWZZZ1KZAW000001"`, `“WVW”`},
		`line 6: vehicle.propulsion: must be a list`:                                           {`"diesel",`, `diesel,`},
		`line 3: vehicel: unknown key; the nearest known is vehicle`:                           {`[vehicle]`, `[vehicel]`},
		`line 3: vehicle: must be a table`:                                                     {`[vehicle]`, `[vehicle`},
		`line 14: timers.t1: must be a time in quotes`:                                         {`"3s"`, `3`},
		`line 14: timers.discreet: unknown key; the nearest known is discreet, which goes abo`: {`t1 = "3s"`, `discreet = true`},
		`line 12: cellular: the line is not a setting`:                                         {"\n[timers]", "~~~\n[timers]"},
		`line 14: timers: the line has a no-break space`:                                       {`t1 =`, "t1\u00a0="},
		`line 9: vehicle.type: key type is already defined`:                                    {`type = "M1"`, "type = \"M1\"\ntype = \"M2\""},
	} {
		f := parse(edit[0], edit[1])
		require.ErrorContains(t, f.Err(), want)
		require.Len(t, f.Problems(), 1, f.Err())
		require.Equal(t, Live, f.Mode, want)
		require.Equal(t, "/dev/ttyUSB2", f.Cellular.Port, want)
	}
}

func TestADoubtfulModeIsNoMode(t *testing.T) {
	for _, edit := range [][2]string{
		{`mode = "live"`, ``},
		{`"live"`, `"alive"`},
		{`"live"`, `live`},
		{`"live"`, "\"live\"\nmode = \"bench\""},
		{`"live"`, "\"live\"\nmode = bench"},
		{`mode = "live"`, "mode = \"bench\"\nMODE = \"live\""},
		{`t1 = "3s"`, `mode = "bench"`},
	} {
		f := parse(edit[0], edit[1])
		require.Empty(t, f.Mode, edit)
		require.ErrorContains(t, f.Err(), "mode")
	}
}

func TestRejectFindsTheLine(t *testing.T) {
	f := parse("", "")
	f.RejectIn("gpio", errors.New("airbag.deployed: too fast"))
	f.Reject("cellular.baud", errors.New("is needed"))
	require.Equal(t, []Problem{{10, "cellular.baud", "is needed"}, {19, "gpio.airbag.deployed", "too fast"}}, f.Problems())
	require.True(t, f.Faulty("gpio.airbag"))
	require.False(t, f.Faulty("gpio.button"))
}

func TestLoadReadsAWindowsFileAlike(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ecall.toml")
	require.NoError(t, os.WriteFile(path, []byte("\ufeff"+strings.ReplaceAll(sound, "\n", "\r\n")), 0o600))
	f, err := Load(path)
	require.NoError(t, err)
	require.Equal(t, parse("", "").Settings, f.Settings)
	require.Equal(t, parse("", "").Hash, f.Hash)
	require.Equal(t, filepath.Join(filepath.Dir(path), "tables.json"), f.Path("tables.json", ""))
}

func FuzzParse(f *testing.F) {
	f.Add(sound)
	f.Add("mode = \"bench\"\n[a\nb = [\n")
	f.Fuzz(func(t *testing.T, text string) {
		file := Parse("fuzz", []byte(text))
		require.Contains(t, []Mode{"", Live, Bench}, file.Mode)
		if file.Mode == "" {
			require.Error(t, file.Err())
		}
	})
}
