package e2e

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/msd"
)

func (u *unit) check(flags ...string) *process {
	return start(u.tb, "ecalld", append(flags, "--check", "--config", u.path("ecall.toml")))
}

func TestCheckPassesAGoodFileAndTouchesNothing(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{})
	assert.Contains(t, u.check().exits(0).out.String(), "valid: live mode, bench tables")
	verdict := decode[object](t, u.check("--json").exits(0).out.String())
	assert.Subset(t, verdict, object{"valid": true, "mode": "live", "tables": "bench"})
	assert.Contains(t, verdict["warning"], "bench tables")
	assert.Empty(t, u.seen(0, rig.AT, "command"))
	assert.NoFileExists(t, u.socket())
	assert.NoDirExists(t, u.path("state"))

	assert.Equal(t, verdict["config_hash"], decode[object](t, u.boot().ask("status --json"))["config_hash"])
}

func TestCheckNamesEachMistake(t *testing.T) {
	t.Parallel()
	for complaint, settings := range map[string]rig.Settings{
		"vehicle.vin":  {"vehicle.vin": `"TOO-SHORT"`},
		"propulsion":   {"vehicle.propulsoin": `["diesel"]`},
		"mode":         {"mode": ""},
		"modem.tables": {"modem.tables": `"missing.json"`},
		"test_number":  {"mode": `"bench"`, "test_number": `"112"`},
		"timers.t9":    {"timers.t9": `"soon"`},
	} {
		u := newUnit(t, rig.Config{Settings: settings})
		assert.Contains(t, u.check().exits(2).err.String(), complaint)
		verdict := decode[object](t, u.check("--json").exits(2).out.String())
		assert.Equal(t, false, verdict["valid"], complaint)
		assert.NotEmpty(t, verdict["problems"], complaint)
	}
}

func TestADaemonThatDoesNotKnowItsModeDoesNotStart(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{Settings: rig.Settings{"mode": ""}})
	assert.Contains(t, u.ecalld().exits(2).err.String(), "mode")
	assert.Contains(t, start(t, "ecalld", []string{"--config", u.path("absent.toml")}).exits(2).err.String(), "absent.toml")
	assert.Empty(t, u.seen(0, rig.AT, "command"))
}

func TestABadVINCostsNeitherTheCallNorTheMSD(t *testing.T) {
	slow(t)
	const mistyped = "WVWZZZ1KZAW00001"
	u := newUnit(t, rig.Config{Settings: rig.Settings{"vehicle.vin": `"` + mistyped + `"`}}).boot()
	u.until("a fault", func(s control.Status) bool { return s.Fault("config") != "" })
	assert.Equal(t, msd.UnknownVIN, u.crash().MSD.VIN)
	u.stopCleanly()
	assert.Contains(t, u.daemon.err.String(), "vehicle.vin")
	assert.NotContains(t, u.daemon.err.String(), mistyped)
}

func TestABadVINAndTableFileCostNoCall(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{Settings: rig.Settings{"vehicle.vin": `"?"`, "modem.tables": `"tables.json"`}})
	u.write("tables.json", `{"format": 1, "cut short`)
	status := u.boot().ask("status")
	assert.Regexp(t, `config +FAULT: .*modem\.tables.*vehicle\.vin`, status)
	assert.Regexp(t, `tables +FAULT`, status)
	u.ask("trigger automatic")
	u.await(0, rig.Network, "dial", "flag", "automatic")
	u.talk()
}
