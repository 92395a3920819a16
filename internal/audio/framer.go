package audio

import (
	"io"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
)

// staleWindow is the time after opening in which input is taken for a leftover.
const staleWindow = 5 * time.Millisecond

// framer turns one direction of a device's bytes into frames, or the reverse.
type framer struct {
	stream  io.ReadWriter
	filter  *halfBand // nil at 8 kHz
	samples []int16
	bytes   []byte
	opened  time.Time
}

func newFramer(stream io.ReadWriter, rate int) *framer {
	f := &framer{stream: stream, opened: time.Now()}
	size := frameSamples
	if rate == device.Wideband {
		f.filter = newHalfBand()
		size *= 2
	}
	f.samples, f.bytes = make([]int16, size), make([]byte, 2*size)
	return f
}

// ReadFrame gathers a frame however the bytes are split, even within a sample.
func (f *framer) ReadFrame(frame *Frame) error {
	if _, err := io.ReadFull(f.stream, f.bytes); err != nil {
		return err
	}
	f.samples = device.AppendSamples(f.samples[:0], f.bytes)
	if f.filter == nil {
		copy(frame[:], f.samples)
	} else {
		f.filter.down(frame, f.samples)
	}
	return nil
}

// skipStale reads the first frame that was not already waiting. It gives up on
// a device that seems to have a minute of them.
func (f *framer) skipStale(frame *Frame) error {
	for range 60 * framesPerSec {
		if err := f.ReadFrame(frame); err != nil || time.Since(f.opened) >= staleWindow {
			return err
		}
	}
	return nil
}

func (f *framer) WriteFrame(frame *Frame) error {
	if f.filter == nil {
		copy(f.samples, frame[:])
	} else {
		f.filter.up(f.samples, frame)
	}
	_, err := f.stream.Write(device.AppendBytes(f.bytes[:0], f.samples))
	return err
}
