package wav

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// ErrNotWAV means that the input does not start as a WAV file does.
var ErrNotWAV = errors.New("not a WAV file")

const (
	riffHeaderBytes  = 12
	chunkHeaderBytes = 8
	basicFormatBytes = 16
	// An extensible format has its true tag at the start of a GUID.
	subformatOffset = 24
	// maxHeaderBytes bounds the metadata before the samples.
	maxHeaderBytes = 16 << 20
	// Writers that cannot seek leave a size of zero, or one near 2 or 4 GiB.
	placeholderSize = 0x7fff0000
)

// header is what precedes the samples.
type header struct {
	format Format
	// dataBytes is negative if it was never filled in.
	dataBytes int64
	// dataIsLast is true if the header announces nothing after the samples.
	dataIsLast bool
}

func readHeader(in *bufio.Reader) (header, error) {
	start, err := in.Peek(riffHeaderBytes)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return header{}, err
	case len(start) == 0:
		return header{}, errors.New("the file is empty")
	case err != nil, string(start[:4]) != "RIFF" && string(start[:4]) != "RF64", string(start[8:]) != "WAVE":
		return header{}, fmt.Errorf("%w: it starts with %q", ErrNotWAV, start)
	}
	fileBytes := chunkHeaderBytes + int64(le.Uint32(start[4:]))
	h, err := readChunks(in, fileBytes)
	if errors.Is(err, io.EOF) {
		err = errors.New("the WAV file ends before its samples begin")
	}
	return h, err
}

func readChunks(in *bufio.Reader, fileBytes int64) (header, error) {
	var h header
	for offset, skip := int64(0), int64(riffHeaderBytes); ; {
		if offset += skip; offset > maxHeaderBytes {
			return h, fmt.Errorf("the WAV file has no samples in its first %d MiB", maxHeaderBytes>>20)
		}
		if _, err := in.Discard(int(skip)); err != nil {
			return h, err
		}
		chunk, err := in.Peek(chunkHeaderBytes)
		if err != nil {
			return h, err
		}
		size := int64(le.Uint32(chunk[4:]))
		skip = chunkHeaderBytes + size + size%2
		switch string(chunk[:4]) {
		case "fmt ":
			if chunk, err = in.Peek(chunkHeaderBytes + int(min(size, subformatOffset+2))); err != nil {
				return h, err
			}
			if h.format, err = parseFormat(chunk[chunkHeaderBytes:]); err != nil {
				return h, err
			}
		case "data":
			if h.format == (Format{}) {
				return h, errors.New("the WAV file does not state its format before its samples")
			}
			h.dataBytes, h.dataIsLast = size, offset+skip >= fileBytes
			if size == 0 || size >= placeholderSize {
				h.dataBytes = -1
			}
			_, err = in.Discard(chunkHeaderBytes)
			return h, err
		}
	}
}

func parseFormat(chunk []byte) (Format, error) {
	if len(chunk) < basicFormatBytes {
		return Format{}, errors.New("the WAV file's format chunk is too short")
	}
	tag, bits := le.Uint16(chunk), int(le.Uint16(chunk[14:]))
	if tag == tagExtensible && len(chunk) >= subformatOffset+2 {
		tag = le.Uint16(chunk[subformatOffset:])
	}
	format := Format{Channels: int(le.Uint16(chunk[2:])), Rate: int(int32(le.Uint32(chunk[4:])))}
	size := (bits + 7) / 8
	// Some recorders put 24 bits at the top of 4 bytes, which only the block size shows.
	if tag == tagPCM && bits == 24 && int(le.Uint16(chunk[12:])) == 4*format.Channels {
		size = 4
	}
	for _, c := range codecs {
		if c.tag == tag && c.size == size && tag != tagRawOnly {
			format.Encoding = c.encoding
			return format, nil
		}
	}
	return Format{}, fmt.Errorf("WAV format %#04x with %d bits a sample is not PCM, float, A-law or mu-law; "+
		"convert it, for example with: sox IN.wav -e signed -b 16 OUT.wav", tag, bits)
}
