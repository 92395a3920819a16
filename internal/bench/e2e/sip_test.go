package e2e

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/sipua"
)

func (u *unit) untilMedium(medium control.Medium, state control.MediumState) {
	u.tb.Helper()
	u.until(string(medium)+" "+string(state), func(s control.Status) bool { return s.Media[medium] == state })
}

// typed returns all the real-time text that the operator has read.
func (u *unit) typed() (text string) {
	for _, entry := range u.seen(0, rig.PSAP, "text") {
		text += entry.Fields["text"]
	}
	return text
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it never fails
	return data
}

func TestAWholeECallOverSIP(t *testing.T) {
	slow(t)
	for _, transport := range []sipua.Transport{sipua.UDP, sipua.TCP, sipua.TLS} {
		t.Run(string(transport), func(t *testing.T) {
			t.Parallel()
			settings := talkative()
			settings["ims.password"] = `"` + rig.SIPPassword + `"`
			u := newUnit(t, rig.Config{Transport: transport, Settings: settings}).boot()
			u.await(0, rig.Network, "sip-registered")
			u.until("a position", func(s control.Status) bool { return s.PositionTrusted })

			client := u.ecall("trigger automatic --occupants 2 --follow --json")
			u.await(0, rig.Network, "invite", "target", "urn:service:sos.ecall.automatic", "location", "yes")
			first := u.await(0, rig.PSAP, "msd", "id", "1", "vin", rig.VIN, "occupants", "2", "trusted", "yes")
			u.talk()
			assert.Subset(t, decode[object](t, u.ask("status --json")), object{"bearer": "ims", "media": object{"speech": "accepted"}})
			second := u.await(u.do("psap request"), rig.PSAP, "msd", "id", "2")
			u.clearDown()
			requireInOrder(t, objects(t, client.exits(0).out.String()), "triggered", "dialling", "msd-confirmed", "ended")

			u.await(u.do("sip call-back"), rig.Network, "picked-up")
			u.talk()
			u.clearDown()
			assert.Subset(t, decode[[]object](t, u.ask("records --json"))[0], object{"outcome": "completed", "dials": 1.0, "call_backs": 1.0})
			assert.Empty(t, u.seen(0, rig.Network, "dial"), "the module was not needed")
			u.stopCleanly()
			assertPrivate(t, u.daemon.err.String(), first, second)
		})
	}
}

func TestARefusalOverSIPMovesTheCallToTheModule(t *testing.T) {
	slow(t)
	u := newUnit(t, rig.Config{Transport: sipua.UDP}).boot()
	u.do("sip answer refuse")
	u.ask("trigger automatic")
	u.await(0, rig.Network, "invite")
	u.await(0, rig.Network, "dial", "flag", "automatic")
	assert.Equal(t, "in-band", u.msd(u.mark()).Fields["via"])
	u.talk()
}

func TestTextFilesAndConsent(t *testing.T) {
	slow(t)
	const secret = "Two of us are hurt"
	desk := t.TempDir()
	u := newUnit(t, rig.Config{Transport: sipua.TCP, FilesDir: desk, Settings: talkative()}).boot()
	photo := noise(300_000)
	path := u.write("cabin.jpg", string(photo))
	u.ecall("send " + path).exits(1) // there is no call yet
	u.ecall("send " + u.path("absent.jpg")).exits(2)
	u.crash()

	keys, keyboard, err := os.Pipe()
	require.NoError(t, err)
	defer keys.Close()
	chat := u.ecall("text", func(c *exec.Cmd) { c.Stdin = keys })
	_, err = keyboard.WriteString(secret + "\n")
	require.NoError(t, err)
	eventually(t, "the text", func() bool { return strings.Contains(u.typed(), secret) })
	u.do("sip text Help is coming \x1b[2J now")
	chat.prints("now")
	require.NoError(t, keyboard.Close())
	assert.Contains(t, strings.ToLower(chat.exits(0).out.String()), "emergency")
	assert.NotContains(t, chat.out.String(), "\x1b")

	progress := objects(t, u.ask("send --json "+path))
	assert.Equal(t, object{"sent": 300_000.0, "size": 300_000.0, "done": true}, progress[len(progress)-1])
	u.await(0, rig.PSAP, "file", "name", "cabin.jpg")
	received, err := os.ReadFile(filepath.Join(desk, "cabin.jpg"))
	require.NoError(t, err)
	assert.True(t, bytes.Equal(photo, received))

	// An operator's offer is turned away while another is being settled.
	offer := func(step string) { eventually(t, step, func() bool { return u.Do(step) == nil }) }
	offer("sip add message")
	u.untilMedium(control.Message, control.MediumWaiting)
	u.ask("media deny")
	u.untilMedium(control.Message, control.MediumRejected)
	offer("sip add message")
	u.untilMedium(control.Message, control.MediumWaiting)
	u.ask("media allow message")
	u.untilMedium(control.Message, control.MediumAccepted)
	u.ask("text --message The door is jammed")
	u.await(0, rig.PSAP, "message", "text", "The door is jammed")
	u.ecall("media add smoke").exits(2)

	u.talk()
	u.clearDown()
	u.stopCleanly()
	assert.NotContains(t, u.daemon.err.String(), secret)
	assert.NotContains(t, u.daemon.err.String(), "jammed")
}
