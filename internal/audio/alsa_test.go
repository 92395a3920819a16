//go:build alsa

package audio

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
)

// card is ALSA's file plugin over its null device, as the only device there is.
// It captures the occupant's level and keeps what is played.
type card struct{ dir string }

func newCard(t *testing.T) card {
	c := card{t.TempDir()}
	config := fmt.Sprintf(`
pcm.default { type file; slave.pcm { type null }; format raw; file "%[1]s/played" }
pcm.source { type file; slave.pcm { type null }; format raw; file "/dev/null"; infile "%[1]s/input" }`, c.dir)
	require.NoError(t, os.WriteFile(c.path("alsa.conf"), []byte(config), 0o600))
	require.NoError(t, os.WriteFile(c.path("input"), frameBytes(occupant, 3000), 0o600))
	t.Setenv("ALSA_CONFIG_PATH", c.path("alsa.conf"))
	return c
}

func (c card) path(name string) string { return filepath.Join(c.dir, name) }

// plays waits until the card has been given want.
func (c card) plays(t *testing.T, want []byte) {
	t.Helper()
	eventually(t, "the card to play", func() bool {
		played, _ := os.ReadFile(c.path("played"))
		return bytes.Contains(played, want)
	})
}

// notePID has the real program started by a script that first writes down its process ID.
func (c card) notePID(t *testing.T, program string) (pid func() int) {
	installed, err := exec.LookPath(program)
	require.NoError(t, err)
	script := fmt.Sprintf("#!/bin/sh\necho $$ >'%s'\nexec '%s' \"$@\"\n", c.path(program+".pid"), installed)
	require.NoError(t, os.WriteFile(c.path(program), []byte(script), 0o700))
	t.Setenv("PATH", c.dir+":"+os.Getenv("PATH"))
	return func() int {
		text, _ := os.ReadFile(c.path(program + ".pid"))
		id, _ := strconv.Atoi(strings.TrimSpace(string(text)))
		return id
	}
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, 20*time.Second, 10*time.Millisecond, "waiting for %s", what)
}

// runOnRealDevices keeps only the network fake, and runs in real time.
func (r *rig) runOnRealDevices(t *testing.T, microphone, loudspeaker device.Spec) {
	r.config.Microphone, r.config.Loudspeaker = microphone, loudspeaker
	r.config.Open = func(spec device.Spec, direction device.Direction) (io.ReadWriteCloser, error) {
		if spec == r.config.Network {
			return r.network.Open(spec, direction)
		}
		return device.Open(spec, direction)
	}
	r.run(t)
}

func TestRealArecordAndAplay(t *testing.T) {
	c, r := newCard(t), newRig()
	children := []func() int{c.notePID(t, "arecord"), c.notePID(t, "aplay")}
	r.runOnRealDevices(t, device.Spec{Kind: device.ALSA, Name: "source"}, device.Spec{Kind: device.ALSA, Name: "default"})
	r.Attach(1, nil)
	r.Speech(true)
	speechFlows := func() {
		c.plays(t, frameBytes(operator, 1))
		r.uplink.take()
		eventually(t, "the microphone", func() bool { return slices.Contains(r.uplink.take(), occupant) })
	}
	speechFlows()

	for _, pid := range children {
		killed := pid()
		require.Positive(t, killed)
		require.NoError(t, syscall.Kill(killed, syscall.SIGKILL))
		eventually(t, "a restart", func() bool { return pid() != killed })
	}
	eventually(t, "the faults to clear", func() bool { return r.fault(PartMicrophone) == nil && r.fault(PartLoudspeaker) == nil })
	speechFlows()
}

func TestRealALSARefusalBecomesAFault(t *testing.T) {
	newCard(t)
	r, absent := newRig(), device.Spec{Kind: device.ALSA, Name: "--version"}
	r.runOnRealDevices(t, absent, absent)
	for _, part := range []Part{PartMicrophone, PartLoudspeaker} {
		eventually(t, "a fault", func() bool { return r.fault(part) != nil })
		require.ErrorContains(t, r.fault(part), "Unknown PCM --version")
	}
}
