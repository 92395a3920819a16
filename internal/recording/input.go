// Package recording finds the in-band modem's messages in recorded audio, and
// presents them as a timeline, as JSON and as a plot.
package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/wav"
)

// Input is an open recording.
type Input struct {
	*wav.Reader
	io.Closer
	Name string
}

// rawExtensions name a raw file's encoding, by the customs of sox, Asterisk and 3GPP.
var rawExtensions = map[wav.Encoding][]string{
	wav.S16LE: {".raw", ".pcm", ".s16", ".sw", ".sln"},
	wav.ALaw:  {".al", ".alaw", ".pcma"},
	wav.MuLaw: {".ul", ".ulaw", ".pcmu"},
}

// Open opens the file at path, or stdin for "-". A WAV header is always
// believed. Without one the samples are raw, in the given format; if that has
// no encoding, the file's extension must tell it.
func Open(path string, stdin io.Reader, raw wav.Format) (*Input, error) {
	file, name := io.NopCloser(stdin), "standard input"
	if path != "-" {
		opened, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		file, name = opened, path
	}
	for encoding, extensions := range rawExtensions {
		if raw.Encoding == "" && slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			raw.Encoding = encoding
		}
	}
	reader, err := wav.NewReaderOrRaw(file, raw)
	if errors.Is(err, wav.ErrNotWAV) {
		err = fmt.Errorf("%w\nif it is raw PCM, give --raw s16le (or another encoding); convert any other format to WAV first", err)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", name, err), file.Close())
	}
	return &Input{reader, file, name}, nil
}

// each hands every block to use, until the recording or ctx ends.
func (in *Input) each(ctx context.Context, use func(block [][]int16) error) error {
	for ctx.Err() == nil {
		block, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w", in.Name, err)
		}
		if err := use(block); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Channels returns the whole recording, which must not last longer than limit.
func (in *Input) Channels(ctx context.Context, limit time.Duration) ([][]int16, error) {
	channels := make([][]int16, in.Format().Channels)
	err := in.each(ctx, func(block [][]int16) error {
		for i := range block {
			channels[i] = append(channels[i], block[i]...)
		}
		if wav.Duration(int64(len(channels[0]))) > limit {
			return fmt.Errorf("%s: %w: the limit is %v, so cut out the transfer", in.Name, wav.ErrTooLong, limit)
		}
		return nil
	})
	return channels, err
}
