package e2e

import (
	"encoding/base64"
	"encoding/hex"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// talkative settings make the daemon log all that it can.
func talkative() rig.Settings {
	return rig.Settings{"log.level": `"debug"`, "log.format": `"json"`, "cellular.trace": "true"}
}

// watch starts ecall events, and returns once it is known to be listening.
func (u *unit) watch() *process {
	events := u.ecall("events --json")
	u.insist("cancel", time.Second, func() bool { return strings.Contains(events.out.String(), `"refused"`) })
	return events
}

func TestAWholeECallInBand(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{Settings: talkative()}).boot()
	u.until("a position", func(s control.Status) bool { return s.PositionTrusted && s.Registered })
	status := decode[object](t, u.ask("status --json"))
	assert.Subset(t, status, object{"state": "idle", "ready": true, "mode": "live", "tables": "bench", "position_trusted": true})
	assert.Contains(t, status["emergency_numbers"], object{"number": "112"})
	assert.Contains(t, u.ask("status"), "idle, ready to call")
	assert.JSONEq(t, "[]", u.ask("records --json"))
	events := u.watch()

	answer := u.ask("trigger automatic --occupants 3 --impact front --delta-v-x=-45 --delta-v-y 7 --rollover --json")
	assert.Subset(t, decode[object](t, answer), object{"event": "triggered", "kind": "automatic"})
	u.await(0, rig.Network, "dial", "emergency", "yes", "flag", "automatic")
	first := u.msd(0)
	assert.Subset(t, first.Fields, rig.Fields{
		"via": "in-band", "vin": rig.VIN, "automatic": "yes", "test": "no", "trusted": "yes",
		"occupants": "3", "impact": "front", "delta-v-x": "-45", "delta-v-y": "7", "rollover": "yes",
	})
	u.talk()
	assert.Subset(t, decode[object](t, u.ask("status --json")), object{"state": "talking", "kind": "automatic", "bearer": "cellular"})
	assert.Contains(t, u.ecall("cancel").exits(1).err.String(), "refused", "only the PSAP ends an eCall")

	second := u.msd(u.do("psap request"))
	assert.Greater(t, second.MSD.ID, first.MSD.ID)
	assert.Equal(t, first.MSD.Timestamp, second.MSD.Timestamp)
	u.talk()
	u.insist("psap confirm", 5*time.Second, func() bool { return strings.Contains(events.out.String(), `"msd-confirmed"`) })
	u.clearDown()
	assert.Len(t, u.seen(0, rig.Network, "ended", "by", "vehicle"), 1)
	assert.Contains(t, decode[object](t, u.ask("status --json"))["timers"], "T9")

	records := decode[[]object](t, u.ask("records --json"))
	require.Len(t, records, 1)
	assert.Subset(t, records[0], object{"kind": "automatic", "outcome": "completed", "dials": 1.0, "call_backs": 0.0})
	assert.NotEmpty(t, records[0]["confirmations"])
	assert.Contains(t, u.ask("records"), "the PSAP confirmed MSD")

	events.prints(`"idle"`)
	requireInOrder(t, objects(t, events.signal(syscall.SIGINT).exits(0).out.String()),
		"triggered", "dialling", "connected", "msd-sending", "speech", "msd-sending", "ended", "idle")
	u.stopCleanly()
	assertPrivate(t, u.daemon.err.String(), first, second)
}

func requireInOrder(t *testing.T, events []object, names ...string) {
	t.Helper()
	for _, event := range events {
		require.Contains(t, event, "time")
		if len(names) > 0 && event["event"] == names[0] {
			names = names[1:]
		}
	}
	require.Empty(t, names, "missing from %v", events)
}

func (u *unit) stopCleanly() {
	u.tb.Helper()
	u.daemon.signal(syscall.SIGTERM).exits(0)
	assert.NoFileExists(u.tb, u.socket())
}

// assertPrivate looks in a JSON log for what it may not hold.
func assertPrivate(t *testing.T, log string, msds ...rig.Entry) {
	t.Helper()
	lines := objects(t, log)
	require.Equal(t, "stopped", lines[len(lines)-1]["msg"])
	var said strings.Builder
	for _, line := range lines {
		delete(line, "time") // its digits could pass for a position
		require.NoError(t, cli.PrintJSON(&said, line))
	}
	require.Contains(t, said.String(), "msd-")
	// The start of the rig's track: in degrees, in NMEA's form and in the MSD's.
	secrets := []string{rig.VIN, "48.00", "11.6", "4800.", "01140.", "17280", "17281"}
	for _, entry := range msds {
		head := entry.Bytes[:12]
		secrets = append(secrets, hex.EncodeToString(head), base64.StdEncoding.EncodeToString(head))
	}
	for _, secret := range secrets {
		assert.NotContains(t, strings.ToUpper(said.String()), strings.ToUpper(secret))
	}
}

func TestACallOutlivesItsClient(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{}).boot()
	client := u.ecall("trigger manual --follow")
	client.prints("connected")
	client.kill()
	assert.Equal(t, "no", u.msd(0).Fields["automatic"])
	u.talk()
	assert.Len(t, u.seen(0, rig.Network, "dial", "flag", "manual"), 1)
	assert.Empty(t, u.seen(0, rig.Network, "ended"))
}

func TestACallOutlivesACleanShutdown(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{}).boot()
	events := u.watch()
	u.crash()
	u.stopCleanly()
	assert.Contains(t, events.exits(1).err.String(), "the daemon stopped")
	assert.Contains(t, u.ecall("status").exits(1).err.String(), "cannot reach ecalld")

	u.boot().talk()
	assert.Len(t, u.seen(0, rig.Network, "dial"), 1)
	assert.Empty(t, u.seen(0, rig.Network, "ended"))
}

func TestBenchModeCallsOnlyTheTestNumber(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{Settings: rig.Settings{"mode": `"bench"`}}).boot()
	client := u.ecall("trigger automatic --follow")
	assert.Equal(t, "yes", u.msd(0).Fields["test"])
	u.untilState(ivs.Talking)
	u.clearDown()
	assert.Contains(t, client.exits(0).out.String(), "clear-down")
	assert.Len(t, u.seen(0, rig.Network, "dial", "number", rig.TestNumber), 1)
	assert.Zero(t, u.View().Module.EmergencyDials)
}

func TestMistakesDialNothing(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{}).boot()
	for _, line := range []string{"trigger", "trigger sideways", "trigger automatic --delta-v-x=999", "dial", "dial 11x", "dial --service plumber"} {
		assert.NotEmpty(t, u.ecall(line).exits(2).err.String(), line)
	}
	u.ecall("cancel").exits(1)
	assert.Contains(t, u.ask("records"), "No call")
	assert.Empty(t, u.seen(0, rig.Network, "dial"))
}
