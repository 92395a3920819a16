package wav

import (
	"bytes"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/require"
)

func chunk(id string, size uint32, body ...byte) []byte {
	return append(le.AppendUint32([]byte(id), size), body...)
}

func formatChunk(tag, channels, bits uint16, rate uint32) []byte {
	body := le.AppendUint32(le.AppendUint16(le.AppendUint16(nil, tag), channels), rate)
	body = le.AppendUint32(body, rate*uint32(channels*bits/8))
	return chunk("fmt ", 16, le.AppendUint16(le.AppendUint16(body, channels*bits/8), bits)...)
}

func riff(chunks ...[]byte) []byte {
	body := append([]byte("WAVE"), slices.Concat(chunks...)...)
	return chunk("RIFF", uint32(len(body)), body...)
}

func drain(r *Reader) ([][]int16, error) {
	channels := make([][]int16, r.Format().Channels)
	for {
		block, err := r.Read()
		if errors.Is(err, io.EOF) {
			return channels, nil
		}
		if err != nil {
			return nil, err
		}
		for i := range block {
			channels[i] = append(channels[i], block[i]...)
		}
	}
}

func readAll(t *testing.T, file []byte) (*Reader, [][]int16) {
	t.Helper()
	r, err := NewReader(iotest.OneByteReader(bytes.NewReader(file)))
	require.NoError(t, err)
	channels, err := drain(r)
	require.NoError(t, err)
	return r, channels
}

func TestEncodings(t *testing.T) {
	for encoding, c := range map[Encoding]struct {
		tag, bits uint16
		data      []byte
		want      []int16
	}{
		U8:    {1, 8, []byte{0, 0x80, 0xff, 0x81}, []int16{-32768, 0, 32512, 256}},
		S16LE: {1, 16, []byte{0x34, 0x12, 0xff, 0xff}, []int16{0x1234, -1}},
		S24LE: {1, 24, []byte{0xc0, 0x34, 0x12, 0, 0, 0x80}, []int16{0x1235, -32768}},
		S32LE: {1, 32, []byte{0xff, 0xff, 0xff, 0x7f, 0, 0, 0xfe, 0xff}, []int16{32767, -2}},
		F32LE: {3, 32, []byte{0, 0, 0, 0x3f, 0, 0, 0xc0, 0x7f, 0, 0, 0x80, 0xff}, []int16{16384, 0, -32768}}, // 0.5, NaN, -Inf
		F64LE: {3, 64, le.AppendUint64(nil, math.Float64bits(-0.25)), []int16{-8192}},
		ALaw:  {6, 8, []byte{0xd5, 0x2a}, []int16{8, -32256}},
		MuLaw: {7, 8, []byte{0xff, 0x00}, []int16{0, -32124}},
	} {
		data := chunk("data", uint32(len(c.data)), c.data...)
		r, got := readAll(t, riff(formatChunk(c.tag, 1, c.bits, 8000), data))
		require.Equal(t, Format{encoding, 8000, 1}, r.Format())
		require.Equal(t, c.want, got[0], encoding)

		extensible := slices.Concat(formatChunk(0xfffe, 1, c.bits, 8000)[8:], make([]byte, 24))
		le.PutUint16(extensible[24:], c.tag)
		_, got = readAll(t, riff(chunk("fmt ", 40, extensible...), data))
		require.Equal(t, c.want, got[0], encoding)
	}
}

func TestLengthsThatCannotBeTrusted(t *testing.T) {
	format := formatChunk(1, 1, 16, 8000)
	samples := []byte{1, 0, 2, 0, 3, 0, 4, 0, 5, 0}
	tag := chunk("LIST", 4, []byte("INFO")...)
	for name, c := range map[string]struct {
		file                  []byte
		unfinished, truncated bool
	}{
		"metadata around":    {file: riff(chunk("JUNK", 3, 9, 9, 9, 0), format, chunk("data", 10, samples...), tag)},
		"tag appended":       {file: append(riff(format, chunk("data", 10, samples...)), tag...)},
		"zero":               {file: append(riff(format, chunk("data", 0)), samples...), unfinished: true},
		"all ones":           {file: riff(format, chunk("data", 0xffffffff, samples...)), unfinished: true},
		"last updated early": {file: append(riff(format, chunk("data", 2, 1, 0)), samples[2:]...), unfinished: true},
		"cut in a sample":    {file: riff(format, chunk("data", 100, append(samples, 6)...)), truncated: true},
	} {
		r, got := readAll(t, c.file)
		require.Equal(t, []int16{1, 2, 3, 4, 5}, got[0], name)
		require.Equal(t, c.unfinished, r.Unfinished(), name)
		require.Equal(t, c.truncated, r.Truncated(), name)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	data := chunk("data", 2, 0, 0)
	for want, file := range map[string][]byte{
		"empty":                   nil,
		"not a WAV":               []byte("OggS and some more"),
		"ends before its samples": riff(formatChunk(1, 1, 16, 8000)),
		"does not state":          riff(data),
		"too short":               riff(chunk("fmt ", 2, 1, 0), data),
		"format 0x0031":           riff(formatChunk(0x31, 1, 0, 8000), data),
		"4000 Hz":                 riff(formatChunk(1, 1, 16, 4000), data),
		"0 channels":              riff(formatChunk(1, 0, 16, 8000), data),
		"first 16 MiB":            riff(chunk("JUNK", 1<<31)),
	} {
		_, err := NewReader(bytes.NewReader(file))
		require.ErrorContains(t, err, want)
	}
}

func TestRaw(t *testing.T) {
	r, err := newRawReader(bytes.NewReader([]byte{0, 1, 0, 2, 0, 3, 0, 4}), Format{"S16BE", 8000, 2})
	require.NoError(t, err)
	got, err := drain(r)
	require.NoError(t, err)
	require.Equal(t, [][]int16{{1, 3}, {2, 4}}, got)

	_, err = newRawReader(nil, Format{"mp3", 8000, 1})
	require.ErrorContains(t, err, "s16le")
}

func TestReadErrorIsNotTheEnd(t *testing.T) {
	r, err := newRawReader(iotest.ErrReader(io.ErrClosedPipe), Format{S16LE, 8000, 1})
	require.NoError(t, err)
	_, err = r.Read()
	require.ErrorIs(t, err, io.ErrClosedPipe)
}

func TestWrite(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, Write(&file, []int16{1, -2}, []int16{3}))
	require.Equal(t, riff(formatChunk(1, 2, 16, 8000), chunk("data", 8, 1, 0, 3, 0, 0xfe, 0xff, 0, 0)), file.Bytes())
}

func TestReadFileMixesDownWithinALimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "prompt.wav")
	require.NoError(t, WriteFile(path, slices.Repeat([]int16{32767}, Rate), slices.Repeat([]int16{32001}, Rate)))
	got, err := ReadFile(path, time.Second)
	require.NoError(t, err)
	require.Equal(t, slices.Repeat([]int16{32384}, Rate), got)

	_, err = ReadFile(path, 999*time.Millisecond)
	require.ErrorIs(t, err, ErrTooLong)
}

func FuzzReader(f *testing.F) {
	f.Add(riff(formatChunk(1, 2, 24, 44100), chunk("data", 6, 1, 2, 3, 4, 5, 6)))
	f.Add(riff(chunk("LIST", 1, 0, 0), formatChunk(6, 1, 8, 8000), chunk("data", 0, 1, 2, 3)))
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := NewReader(bytes.NewReader(file))
		if err != nil {
			return
		}
		channels, err := drain(r)
		require.NoError(t, err)
		for _, channel := range channels {
			require.Len(t, channel, len(channels[0]))
			require.LessOrEqual(t, len(channel), len(file))
		}
	})
}
