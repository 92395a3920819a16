package pty_test

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/ecall/ecall/internal/bench/pty"
)

func passes(t *testing.T, from io.Writer, to io.Reader) {
	t.Helper()
	const raw = "AT\r\n\x00\x03\x11\x13\x1a\xff"
	_, err := io.WriteString(from, raw)
	require.NoError(t, err)
	got := make([]byte, len(raw))
	_, err = io.ReadFull(to, got)
	require.NoError(t, err)
	require.Equal(t, raw, string(got))
}

func TestAPortOutlivesItsUsersAndComesBackUnderItsName(t *testing.T) {
	path := filepath.Join(t.TempDir(), "at")
	require.NoError(t, os.Symlink("left-by-a-killed-simulator", path))
	for range 2 {
		device, err := pty.Link(path).Plug()
		require.NoError(t, err)
		for range 2 {
			host, err := os.OpenFile(path, os.O_RDWR|unix.O_NOCTTY, 0)
			require.NoError(t, err)
			passes(t, device, host)
			passes(t, host, device)
			require.NoError(t, host.Close())
		}
		woken := make(chan error)
		go func() {
			_, err := device.Read(make([]byte, 1))
			woken <- err
		}()
		require.NoError(t, device.Close())
		require.ErrorIs(t, <-woken, os.ErrClosed)
		require.NoFileExists(t, path)
	}
}

func TestAFileIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	_, err := pty.Link(path).Plug()
	require.ErrorContains(t, err, "not a symbolic link")
	require.FileExists(t, path)
}
