package e2e

import (
	"net"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
)

func TestTheSocketAndTheStateAreClosedToOtherUsers(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{}).boot()
	u.ask("trigger manual")
	eventually(t, "the state file", u.recorded)
	for _, path := range []string{u.socket(), u.path("state"), u.stateFile()} {
		info, err := os.Stat(path)
		require.NoError(t, err)
		assert.Zero(t, info.Mode().Perm()&0o077, "%s has mode %s", path, info.Mode())
	}
}

func TestASecondDaemonIsRefused(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{}).boot()
	assert.Contains(t, u.ecalld().exits(1).err.String(), "another daemon")
	u.ask("trigger manual")
	u.await(0, rig.Network, "dial", "flag", "manual")
}

func TestALogThatNobodyReadsCostsNoCall(t *testing.T) {
	slow(t)
	for name, spoil := range map[string]func(t *testing.T, reader, writer *os.File){
		"closed": func(t *testing.T, reader, _ *os.File) { require.NoError(t, reader.Close()) },
		"stalled": func(t *testing.T, _, writer *os.File) {
			for written := 0; written == 0; { // a starved machine may miss the deadline altogether
				require.NoError(t, writer.SetWriteDeadline(time.Now().Add(500*time.Millisecond)))
				written, _ = writer.Write(make([]byte, 4<<20))
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			reader, writer, err := os.Pipe()
			require.NoError(t, err)
			defer reader.Close()
			defer writer.Close()
			spoil(t, reader, writer)
			u := newUnit(t, rig.Config{Settings: talkative()}).boot(func(c *exec.Cmd) { c.Stderr = writer })
			u.crash()
			u.stopCleanly()
		})
	}
}

func TestSystemdHearsOfReadinessAndSignsOfLife(t *testing.T) {
	t.Parallel()
	u := newUnit(t, rig.Config{})
	systemd, err := net.ListenPacket("unixgram", u.path("notify.sock"))
	require.NoError(t, err)
	defer systemd.Close()
	require.NoError(t, systemd.SetDeadline(time.Now().Add(patience)))
	next := func() string {
		notice := make([]byte, 256)
		n, _, err := systemd.ReadFrom(notice)
		require.NoError(t, err)
		return string(notice[:n])
	}

	u.daemon = u.ecalld(withEnv("NOTIFY_SOCKET="+u.path("notify.sock"), "WATCHDOG_USEC=30000"))
	require.Equal(t, "READY=1", next())
	u.ask("status") // a unit ordered after this one finds the socket
	for range 3 {
		require.Equal(t, "WATCHDOG=1", next())
	}

	// From here on systemd reads nothing, and its queue fills.
	u.until("readiness", func(s control.Status) bool { return s.Ready })
	u.ask("trigger automatic")
	u.await(0, rig.Network, "answer")
	u.daemon.signal(syscall.SIGTERM).exits(0)
}
