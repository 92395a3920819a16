package video

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"

	"github.com/ecall/ecall/internal/textfile"
)

// Source is where Annex B video comes from. Nothing is opened or run until
// sending starts. The zero value is no source.
type Source struct {
	spec string
	// A recorded source is paced and looped; a live one keeps its own time.
	recorded bool
	// open gives a reader whose Read ends when the context does.
	open func(context.Context) (io.ReadCloser, error)
}

// ParseSource reads "file:PATH", "pipe:PATH" or "exec:COMMAND ARGS". No shell
// runs the command; quotes keep the spaces in an argument.
func ParseSource(spec string) (Source, error) {
	kind, rest, _ := strings.Cut(strings.TrimSpace(spec), ":")
	kind, rest = strings.ToLower(kind), strings.TrimSpace(rest)
	source := Source{spec: kind + ":" + rest}
	switch {
	case rest == "":
	case kind == "file":
		source.recorded = true
		source.open = func(context.Context) (io.ReadCloser, error) { return openFile(rest) }
	case kind == "pipe":
		source.open = func(ctx context.Context) (io.ReadCloser, error) { return openPipe(ctx, rest) }
	case kind == "exec":
		words, err := textfile.Words(rest, `"'`)
		if err != nil {
			return Source{}, fmt.Errorf("video source %q: %w", spec, err)
		}
		source.open = func(ctx context.Context) (io.ReadCloser, error) { return startChild(ctx, words) }
	}
	if source.open == nil {
		return Source{}, fmt.Errorf("video source %q is not file:PATH, pipe:PATH or exec:COMMAND ARGS", spec)
	}
	return source, nil
}

// Clip is a source that loops video held in memory.
func Clip(annexB []byte) Source {
	return Source{spec: "clip", recorded: true, open: func(context.Context) (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(annexB)), nil
	}}
}

// IsZero reports whether there is no source.
func (s Source) IsZero() bool { return s.open == nil }

func (s Source) String() string { return s.spec }

// MarshalText gives the form that [ParseSource] reads.
func (s Source) MarshalText() ([]byte, error) { return []byte(s.spec), nil }

// UnmarshalText is [ParseSource], but takes empty text for no source.
func (s *Source) UnmarshalText(text []byte) (err error) {
	if *s = (Source{}); len(text) > 0 {
		*s, err = ParseSource(string(text))
	}
	return err
}

func openFile(path string) (io.ReadCloser, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("not a regular file; a pipe or device needs pipe:PATH")
	}
	return os.Open(path)
}

func openPipe(ctx context.Context, path string) (io.ReadCloser, error) {
	// Holding a FIFO's writing end too lets the encoder start late or restart.
	mode := os.O_RDONLY
	if info, err := os.Stat(path); err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		mode = os.O_RDWR
	}
	pipe, err := os.OpenFile(path, mode|syscall.O_NONBLOCK, 0)
	if errors.Is(err, fs.ErrPermission) {
		pipe, err = os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	}
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { pipe.Close() })
	return pipe, nil
}
