package serial

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

type opener func(path string, baud int) (io.ReadWriteCloser, error)

func newPty(t *testing.T) (peer *os.File, path string) {
	t.Helper()
	peer, port, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = peer.Close(), port.Close() })
	return peer, port.Name()
}

func mustOpen(t *testing.T, open opener, path string) io.ReadWriteCloser {
	t.Helper()
	port, err := open(path, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = port.Close() })
	return port
}

func forBothKinds(t *testing.T, test func(t *testing.T, open opener)) {
	t.Run("line", func(t *testing.T) { test(t, OpenLine) })
	t.Run("pcm", func(t *testing.T) {
		test(t, func(path string, baud int) (io.ReadWriteCloser, error) { return OpenPCM(path, baud) })
	})
}

// blocked starts call, and checks that it outlasts the timeout of tarm/serial.
func blocked(t *testing.T, call func([]byte) (int, error), size int) <-chan error {
	t.Helper()
	result := make(chan error, 1)
	go func() {
		_, err := call(make([]byte, size))
		result <- err
	}()
	select {
	case err := <-result:
		require.FailNow(t, "returned without cause", "%v", err)
	case <-time.After(2 * readTimeout):
	}
	return result
}

func TestEveryByteValueCrossesUnchanged(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		peer, path := newPty(t)
		port := mustOpen(t, open, path)
		sent := make([]byte, 256)
		for i := range sent {
			sent[i] = byte(i)
		}
		for _, ends := range [][2]io.ReadWriter{{peer, port}, {port, peer}} {
			_, err := ends[0].Write(sent)
			require.NoError(t, err)
			got := make([]byte, len(sent))
			_, err = io.ReadFull(ends[1], got)
			require.NoError(t, err)
			assert.Equal(t, sent, got)
		}
	})
}

func TestReadWaitsThroughSilence(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		peer, path := newPty(t)
		read := blocked(t, mustOpen(t, open, path).Read, 8)
		_, err := peer.WriteString("OK")
		require.NoError(t, err)
		assert.NoError(t, <-read)
	})
}

func TestCloseWakesReadAndWrite(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		_, path := newPty(t)
		port := mustOpen(t, open, path)
		read, write := blocked(t, port.Read, 8), blocked(t, port.Write, 1<<20)
		require.NoError(t, port.Close())
		assert.ErrorIs(t, <-read, os.ErrClosed)
		assert.ErrorIs(t, <-write, os.ErrClosed)
	})
}

func TestVanishedPortIsAnError(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		peer, path := newPty(t)
		port := mustOpen(t, open, path)
		read := blocked(t, port.Read, 8)
		require.NoError(t, peer.Close())
		assert.ErrorIs(t, <-read, errGone)
		_, err := port.Read(make([]byte, 8))
		assert.ErrorIs(t, err, errGone)
		_, err = port.Write([]byte("AT\r"))
		assert.ErrorIs(t, err, errGone)
	})
}

func TestLineWriteTimesOut(t *testing.T) {
	_, path := newPty(t)
	port := mustOpen(t, OpenLine, path)
	port.(*line).writeTimeout = 10 * time.Millisecond
	_, err := port.Write(make([]byte, 1<<20))
	assert.ErrorIs(t, err, os.ErrDeadlineExceeded)
}

func TestPCMDropsStaleInputAndKeepsDeadlines(t *testing.T) {
	peer, path := newPty(t)
	_, err := peer.WriteString("stale\n")
	require.NoError(t, err)
	port, err := OpenPCM(path, 921600)
	require.NoError(t, err)
	defer port.Close()

	require.NoError(t, port.SetReadDeadline(time.Now().Add(20*time.Millisecond)))
	_, err = port.Read(make([]byte, 8))
	assert.ErrorIs(t, err, os.ErrDeadlineExceeded)
	require.NoError(t, port.SetWriteDeadline(time.Now().Add(20*time.Millisecond)))
	_, err = port.Write(make([]byte, 1<<20))
	assert.ErrorIs(t, err, os.ErrDeadlineExceeded)
}

func TestSecondOpenerIsRefusedUntilClose(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		_, path := newPty(t)
		first := mustOpen(t, open, path)
		alias := filepath.Join(t.TempDir(), "by-id")
		require.NoError(t, os.Symlink(path, alias))
		_, err := open(alias, 0)
		assert.ErrorIs(t, err, ErrBusy)
		require.NoError(t, first.Close())
		mustOpen(t, open, alias)
	})
}

func TestLockDiesWithItsProcess(t *testing.T) {
	const variable = "SERIAL_TEST_HOLD"
	if path := os.Getenv(variable); path != "" {
		mustOpen(t, OpenLine, path)
		fmt.Println("holding")
		time.Sleep(time.Minute)
		return
	}
	_, path := newPty(t)
	holder := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	holder.Env = append(os.Environ(), variable+"="+path)
	output, err := holder.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, holder.Start())
	said, err := bufio.NewReader(output).ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "holding\n", said)

	_, err = OpenLine(path, 0)
	assert.ErrorIs(t, err, ErrBusy)
	require.NoError(t, holder.Process.Signal(unix.SIGKILL))
	require.Error(t, holder.Wait())
	mustOpen(t, OpenLine, path)
}

func TestOpenNamesTheCause(t *testing.T) {
	forBothKinds(t, func(t *testing.T, open opener) {
		file := filepath.Join(t.TempDir(), "file")
		_, err := open(file, 0)
		assert.ErrorIs(t, err, os.ErrNotExist)

		require.NoError(t, os.WriteFile(file, nil, 0o600))
		_, err = open(file, 0)
		assert.ErrorIs(t, err, errNotSerial)

		_, path := newPty(t)
		_, err = open(path, -7)
		assert.ErrorContains(t, err, "baud")
		mustOpen(t, open, path)
	})
}
