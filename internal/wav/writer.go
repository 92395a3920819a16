package wav

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
)

// Write writes a 16-bit, 8 kHz WAV file with the given channels. Shorter
// channels end in silence.
func Write(out io.Writer, channels ...[]int16) error {
	c, err := Format{S16LE, Rate, len(channels)}.codec()
	if err != nil {
		return err
	}
	length := 0
	for _, channel := range channels {
		length = max(length, len(channel))
	}
	stride := c.size * len(channels)
	dataBytes := int64(length) * int64(stride)
	if dataBytes >= placeholderSize {
		return fmt.Errorf("%w for a WAV file", ErrTooLong)
	}
	h := le.AppendUint32([]byte("RIFF"), uint32(4+2*chunkHeaderBytes+basicFormatBytes+dataBytes))
	h = le.AppendUint32(append(h, "WAVEfmt "...), basicFormatBytes)
	h = le.AppendUint16(h, c.tag)
	h = le.AppendUint16(h, uint16(len(channels)))
	h = le.AppendUint32(h, Rate)
	h = le.AppendUint32(h, uint32(Rate*stride))
	h = le.AppendUint16(h, uint16(stride))
	h = le.AppendUint16(h, uint16(8*c.size))
	h = le.AppendUint32(append(h, "data"...), uint32(dataBytes))

	buffered := bufio.NewWriter(out) // keeps its first error for Flush
	_, _ = buffered.Write(h)
	for i := range length {
		for _, channel := range channels {
			var sample int16
			if i < len(channel) {
				sample = channel[i]
			}
			_, _ = buffered.Write(le.AppendUint16(buffered.AvailableBuffer(), uint16(sample)))
		}
	}
	return buffered.Flush()
}

// WriteFile is Write to the file at path.
func WriteFile(path string, channels ...[]int16) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(Write(file, channels...), file.Close())
}
