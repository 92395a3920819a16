package video

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parsed(t *testing.T, spec string) (source Source) {
	require.NoError(t, source.UnmarshalText([]byte(spec)))
	return source
}

func TestSpecs(t *testing.T) {
	for _, bad := range []string{"", "clip.h264", "file:", "http://camera", `exec:a "b`, `exec:a 'b`} {
		_, err := ParseSource(bad)
		assert.Error(t, err, bad)
	}
	assert.Equal(t, "file:/a b", parsed(t, " FILE: /a b").String())
}

func FuzzParseSource(f *testing.F) {
	f.Add(" FILE: /a b")
	f.Add(`exec:cam -t "a 'b" ''`)
	f.Fuzz(func(t *testing.T, spec string) {
		if source, err := ParseSource(spec); err == nil {
			require.False(t, source.IsZero())
			require.Equal(t, source.String(), parsed(t, source.String()).String())
		}
	})
}

func TestFailuresNameTheCause(t *testing.T) {
	for spec, want := range map[string]string{
		"":                     "no video source",
		"file:testdata/none":   "no such file",
		"file:testdata":        "not a regular file",
		"file:source_test.go":  "no H.264 key frame",
		"exec:./no-encoder":    "no such file",
		"exec:cat " + clipPath: "it ended",
		`exec:sh -c "echo no camera >&2; exit 3"`: "exit status 3: no camera",
	} {
		l := newLink(t, parsed(t, spec), nil)
		l.camera.Configure(l.params)
		assert.ErrorContains(t, <-l.failures, want)
	}
}

func fifo(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "camera")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	return path
}

func TestPipeWaitsForItsWriterAndStops(t *testing.T) {
	path, queue, done := fifo(t), make(chan picture, 64), make(chan error)
	source := parsed(t, "pipe:"+path)
	ctx, cancel := context.WithCancel(t.Context())
	go func() { done <- capture(ctx, Config{Source: source}, queue) }()
	for range 2 {
		require.NoError(t, os.WriteFile(path, clip(t), 0o600))
		for range 19 {
			<-queue
		}
	}
	cancel()
	assert.Error(t, <-done)
}

func TestStoppingKillsTheEncodersChildrenToo(t *testing.T) {
	path := fifo(t)
	l := newLink(t, parsed(t, `exec:sh -c "sleep 600 >`+path+` & wait"`), nil)
	l.camera.Configure(l.params)
	held, err := os.Open(path) // returns once the grandchild has it open
	require.NoError(t, err)
	defer held.Close()
	l.camera.Close()
	_, err = held.Read(make([]byte, 1))
	assert.ErrorIs(t, err, io.EOF)
	assert.Empty(t, l.failures)
}
