//go:build oto

package device

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/hajimehoshi/oto/v2"
)

const otoBuilt = true

// otoOutput is shared because oto allows one context in a process, and cannot close it.
var otoOutput struct {
	once    sync.Once
	context *oto.Context
	rate    int
	err     error
}

// otoStream feeds a player, which draws on the pipe at the sound card's pace.
type otoStream struct {
	pipe   *io.PipeWriter
	player oto.Player
}

func openOto(rate int) (io.ReadWriteCloser, error) {
	o := &otoOutput
	o.once.Do(func() {
		o.rate = rate
		o.context, _, o.err = oto.NewContextWithOptions(&oto.NewContextOptions{
			SampleRate: rate, ChannelCount: 1, Format: oto.FormatSignedInt16LE, BufferSize: playBuffer,
		})
	})
	if o.err != nil {
		return nil, o.err
	}
	if rate != o.rate {
		return nil, fmt.Errorf("oto already runs at %d samples a second", o.rate)
	}
	// Resume waits until the card is open, and fails if it could not be.
	if err := o.context.Resume(); err != nil {
		return nil, err
	}
	samples, pipe := io.Pipe()
	player := o.context.NewPlayer(samples)
	// One period of the card, which is half its buffer; the default is 500 ms.
	player.(oto.BufferSizeSetter).SetBufferSize(2 * int(float64(rate)*playBuffer.Seconds()/2))
	player.Play()
	return otoStream{pipe, player}, nil
}

func (otoStream) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

func (s otoStream) Write(p []byte) (int, error) {
	if err := otoOutput.context.Err(); err != nil {
		return 0, err
	}
	return s.pipe.Write(p)
}

// Close suspends the context, which would otherwise play silence for ever.
func (s otoStream) Close() error {
	return errors.Join(s.pipe.Close(), s.player.Close(), otoOutput.context.Suspend())
}
