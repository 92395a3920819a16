//go:build !nosip

package daemon

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/ivs"
)

func readFile(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

// wholeExample is the example configuration with every setting switched on.
func wholeExample(t *testing.T) string {
	return regexp.MustCompile(`(?m)^#(\[|\w+ =)`).ReplaceAllString(readFile(t, "../../deploy/ecall.toml"), "$1")
}

func planOf(text string) *Plan { return NewPlan(config.Parse("/etc/ecall/ecall.toml", []byte(text))) }

func TestTheExampleIsValidAndShowsTheTrueDefaults(t *testing.T) {
	shipped := planOf(readFile(t, "../../deploy/ecall.toml"))
	require.NoError(t, shipped.file.Err())
	require.False(t, shipped.rules.Live)

	whole := planOf(strings.Replace(wholeExample(t), `"/etc/ecall/prompts"`, `""`, 1))
	require.NoError(t, whole.file.Err())
	require.Equal(t, []ivs.Bearer{ivs.Packet, ivs.Circuit}, whole.rules.Bearers)
	defaults := shipped.rules.WithDefaults()
	require.Equal(t, defaults.Timers, whole.rules.Timers)
	require.Equal(t, defaults.Redial, whole.rules.Redial)
	require.Equal(t, shipped.store, whole.store)
	whole.gnss.Source = ""
	require.Equal(t, shipped.gnss, whole.gnss)
}

func TestEverySettingIsDocumented(t *testing.T) {
	page := readFile(t, "../../docs/configuration.md")
	for _, key := range config.Keys() {
		require.Contains(t, page, "`"+key[strings.LastIndexByte(key, '.')+1:]+"`", key)
	}
}

func TestABadSettingIsNamedAndTheDaemonStillCalls(t *testing.T) {
	example := strings.Replace(wholeExample(t), `"/etc/ecall/prompts"`, `""`, 1)
	for _, tc := range []struct{ old, bad, key string }{
		{`"WVWZZZ1KZAW000001"`, `"WVWZZZ1KZAW00000I"`, "vehicle.vin"},
		{`"M1"`, `"tank"`, "vehicle.type"},
		{`["diesel"]`, `["coal"]`, "vehicle.propulsion"},
		{`msd_version = 3`, `msd_version = 1`, "vehicle.msd_version"},
		{`"+15555550100"`, `"112"`, "test_number"},
		{`"generic"`, `"acme"`, "cellular.profile"},
		{`baud = 115200`, `baud = 11520`, "cellular.baud"},
		{`pin = "0000"`, `pin = "00\"00"`, "cellular.pin"},
		{`msd = "host"`, `msd = "module"`, "cellular.msd"},
		{`"serial:/dev/ecall/module-if04"`, `"serial:/dev/ecall/module-if02"`, "audio.network"},
		{`tables = "bench"`, `tables = "missing.json"`, "modem.tables"},
		{`t5 = "5s"`, `t5 = "0s"`, "timers.t5"},
		{`t7 = "20s"`, `t7 = "20"`, "timers.t7"},
		{`redial_repeats = 10`, `redial_repeats = 0`, "call.redial_repeats"},
		{`max_error = 150`, `max_error = 500`, "gnss.max_error"},
		{`offset = 24`, `offset = 17`, "gpio.fault_lamp.offset"},
		{`id = 0x130, `, ``, "can.ignition.id"},
		{`min_capacity = 30`, `min_capacity = 300`, "power.min_capacity"},
		{`transport = "tls"`, `transport = "tsl"`, "ims.transport"},
		{`video = "ask"`, `video = "sure"`, "ims.policy.video"},
		{`level = "info"`, `level = "loud"`, "log.level"},
	} {
		plan := planOf(strings.Replace(example, tc.old, tc.bad, 1))
		problems := plan.file.Problems()
		require.Len(t, problems, 1, "%s: %v", tc.bad, problems)
		require.Equal(t, tc.key, problems[0].Key)
		require.Positive(t, problems[0].Line, tc.key)
		require.NotContains(t, problems[0].Text, "WVWZZZ")
		require.True(t, plan.Runnable(), tc.key)
		require.NotEmpty(t, plan.gpio.Airbag.Chip, tc.key)
		require.NotNil(t, plan.can.Crash, tc.key)
		require.NotEmpty(t, plan.gnss.Source, tc.key)
	}
}

func TestALineInDoubtIsLeftUnfitted(t *testing.T) {
	plan := planOf(strings.Replace(wholeExample(t), "active_low = false", "activ_low = true", 1))
	require.Empty(t, plan.gpio.Airbag.Chip)
	require.NotEmpty(t, plan.gpio.Button.Chip)
}

func TestLiveModeNeedsTablesAndFaultsOnTheBenchOnes(t *testing.T) {
	live := strings.Replace(readFile(t, "../../deploy/ecall.toml"), `mode = "bench"`, `mode = "live"`, 1)
	plan := planOf(live)
	require.NoError(t, plan.file.Err())
	require.ErrorContains(t, plan.TablesFault(), "bench tables")

	plan = planOf(strings.Replace(live, `tables = "bench"`, "", 1))
	require.ErrorContains(t, plan.file.Err(), "modem.tables: is needed")
	require.Equal(t, "none", plan.TablesOrigin())
	require.True(t, plan.Runnable())
}

func TestWithoutAModeOrAPortNothingRuns(t *testing.T) {
	require.False(t, planOf("[cellular]\nport = \"/dev/null\"").Runnable())
	require.False(t, planOf(`mode = "live"`).Runnable())
}
