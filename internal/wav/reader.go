package wav

import (
	"bufio"
	"errors"
	"io"
)

// blocksPerSecond sets how much Read returns at a time.
const blocksPerSecond = 10

// Reader streams a recording at 8 kHz, in memory that does not depend on its length.
type Reader struct {
	format     Format
	codec      codec
	data       dataReader
	raw        []byte
	decoded    []float32
	resamplers []resampler
	block      [][]int16
	ended      bool
}

// NewReader reads a WAV header from in. It never seeks, so in may be a pipe.
func NewReader(in io.Reader) (*Reader, error) {
	buffered := bufio.NewReader(in)
	h, err := readHeader(buffered)
	if err != nil {
		return nil, err
	}
	return newReader(dataReader{in: buffered, left: h.dataBytes, last: h.dataIsLast, unfinished: h.dataBytes < 0}, h.format)
}

// NewReaderOrRaw is NewReader, except that input with no WAV header is read
// as raw samples if raw has an encoding.
func NewReaderOrRaw(in io.Reader, raw Format) (*Reader, error) {
	buffered := bufio.NewReader(in)
	r, err := NewReader(buffered) // which only peeks before it refuses
	if errors.Is(err, ErrNotWAV) && raw.Encoding != "" {
		return newRawReader(buffered, raw)
	}
	return r, err
}

// newRawReader reads samples that have no header.
func newRawReader(in io.Reader, format Format) (*Reader, error) {
	return newReader(dataReader{in: bufio.NewReader(in), left: -1}, format)
}

func newReader(data dataReader, format Format) (*Reader, error) {
	c, err := format.codec()
	if err != nil {
		return nil, err
	}
	format.Encoding = c.encoding
	r := &Reader{
		format: format, codec: c, data: data,
		raw:   make([]byte, format.Rate/blocksPerSecond*format.Channels*c.size),
		block: make([][]int16, format.Channels),
	}
	filter := newFilter(format.Rate)
	for range format.Channels {
		r.resamplers = append(r.resamplers, newResampler(filter))
	}
	return r, nil
}

// Format returns how the recording is stored.
func (r *Reader) Format() Format { return r.format }

// Truncated reports, after the last block, whether the file ended before its header said.
func (r *Reader) Truncated() bool { return r.data.truncated }

// Unfinished reports, after the last block, whether the header's length was
// missing or too small, so that the samples were read to the end of the file.
func (r *Reader) Unfinished() bool { return r.data.unfinished }

// Read returns about 100 ms more: equally long slices, one for each channel,
// valid until the next call. After the last block it returns io.EOF.
func (r *Reader) Read() ([][]int16, error) {
	if r.ended {
		return nil, io.EOF
	}
	n, err := io.ReadFull(&r.data, r.raw)
	r.ended = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if err != nil && !r.ended {
		return nil, err
	}
	stride := r.codec.size * r.format.Channels
	whole := r.raw[:n-n%stride]
	for channel := range r.block {
		r.decoded = r.decoded[:0]
		for i := channel * r.codec.size; i < len(whole); i += stride {
			r.decoded = append(r.decoded, r.codec.decode(whole[i:]))
		}
		r.block[channel] = r.resamplers[channel].convert(r.block[channel][:0], r.decoded, r.ended)
	}
	if len(r.block[0]) == 0 {
		return nil, io.EOF
	}
	return r.block, nil
}
