package device

import (
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func mustOpen(t *testing.T, spec Spec, direction Direction) io.ReadWriteCloser {
	t.Helper()
	stream, err := Open(spec, direction)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, stream.Close()) })
	return stream
}

// impersonate puts a shell script in the place of an ALSA program.
func impersonate(t *testing.T, program, script string) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, program), []byte("#!/bin/sh\n"+script), 0o700))
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

func TestSerialDeviceCarriesSamples(t *testing.T) {
	peer, port, err := pty.Open()
	require.NoError(t, err)
	defer peer.Close()
	defer port.Close()
	stream := mustOpen(t, Spec{Kind: Serial, Name: port.Name()}, Duplex)
	_, err = peer.Write([]byte{0x0d, 0x0a, 0xfe, 0xff})
	require.NoError(t, err)
	got := make([]byte, 4)
	_, err = io.ReadFull(stream, got)
	require.NoError(t, err)
	assert.Equal(t, []int16{0x0a0d, -2}, AppendSamples(nil, got))
}

func TestALSANameStaysOneArgument(t *testing.T) {
	impersonate(t, "arecord", `printf '%s\n' "$@"`)
	arguments, err := io.ReadAll(mustOpen(t, Spec{Kind: ALSA, Name: "--help $(x); y", Rate: Wideband}, Capture))
	assert.ErrorContains(t, err, "arecord ended")
	assert.Contains(t, string(arguments), "\n--device=--help $(x); y\n--rate=16000\n")
}

func TestDeadChildIsQuoted(t *testing.T) {
	impersonate(t, "aplay", "printf '%9999s' 'no such card' >&2; exit 3")
	_, err := mustOpen(t, Spec{Kind: ALSA, Name: "x"}, Playback).Write(make([]byte, 320))
	assert.EqualError(t, err, `aplay ended (exit status 3): "no such card"`)
}

func TestMissingProgramIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Open(Spec{Kind: ALSA, Name: "x"}, Duplex)
	assert.ErrorContains(t, err, "arecord")
}

func TestWriteWaitsForTheChildAndCloseWakesIt(t *testing.T) {
	impersonate(t, "aplay", "dd bs=320 count=1 of=/dev/null; exec sleep 60")
	stream := mustOpen(t, Spec{Kind: ALSA, Name: "x"}, Playback)
	_, err := stream.Write(make([]byte, 320))
	require.NoError(t, err)

	second := make(chan error)
	go func() {
		_, err := stream.Write(make([]byte, 320))
		second <- err
	}()
	select {
	case err := <-second:
		require.FailNow(t, "a frame was left waiting in the pipe", "%v", err)
	case <-time.After(100 * time.Millisecond):
	}
	require.NoError(t, stream.Close())
	assert.Error(t, <-second)
}

func TestChildrenCostNoAllocationPerFrame(t *testing.T) {
	impersonate(t, "arecord", "exec cat /dev/zero")
	impersonate(t, "aplay", "exec cat")
	stream, frame := mustOpen(t, Spec{Kind: ALSA, Name: "x"}, Duplex), make([]byte, 320)
	assert.Zero(t, testing.AllocsPerRun(100, func() {
		_, err := stream.Read(frame)
		if err == nil {
			_, err = stream.Write(frame)
		}
		if err != nil {
			t.Error(err)
		}
	}))
}

func TestBuildWithoutOtoSaysHowToGetIt(t *testing.T) {
	if otoBuilt {
		t.Skip("built with oto")
	}
	_, err := Open(Spec{Kind: Oto}, Playback)
	assert.ErrorContains(t, err, "-tags oto")
}
