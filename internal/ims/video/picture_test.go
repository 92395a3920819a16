package video

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pion/rtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func splitFrom(t testing.TB, input io.Reader) (pictures [][]byte) {
	for s := newSplitter(input); ; {
		p, err := s.next()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			return pictures
		}
		pictures = append(pictures, p.data)
	}
}

func splitAll(t testing.TB, data []byte) [][]byte { return splitFrom(t, bytes.NewReader(data)) }

func annexB(units ...string) string { return longStartCode + strings.Join(units, longStartCode) }

func TestSplitter(t *testing.T) {
	assert.Len(t, splitAll(t, clip(t)), 20)
	want := [][]byte{
		[]byte("junk" + annexB("\x09\x10", "\x67S", "\x68P", "\x65\x88a", "\x65\x40b")),
		[]byte("\x00\x00\x01\x41\x9a\x00\x00\x03\x01"),
		[]byte(annexB("\x06sei", "\x41\x9ac", "\x0b")),
	}
	assert.Equal(t, want, splitAll(t, bytes.Join(want, nil)))
	_, err := newSplitter(bytes.NewReader(make([]byte, 2*maxPicture))).next()
	assert.ErrorIs(t, err, errNotAnnexB)
}

func FuzzSplitter(f *testing.F) {
	f.Add([]byte(annexB("\x67S", "\x68P", "\x65\x88a", "\x41\x9a", "", "\x41")))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = data[:min(len(data), maxPicture/2)]
		pictures := splitAll(t, data)
		require.Equal(t, pictures, splitFrom(t, iotest.OneByteReader(bytes.NewReader(data))))
		require.True(t, bytes.HasPrefix(data, bytes.Join(pictures, nil)))
	})
}

// assemble takes payloads in sequence; an empty one starts a new picture.
func assemble(parameterSets string, payloads ...string) (pictures []string) {
	s := &Stream{params: Params{Receive: true, ParameterSets: parameterSets}}
	s.reorderer = reorderer{deliver: s.assembler.add, lose: s.assembler.lose}
	s.assembler.emit = func(picture []byte) bool {
		pictures = append(pictures, string(picture))
		return true
	}
	header := rtp.Header{SequenceNumber: 65533}
	for _, payload := range payloads {
		if header.SequenceNumber++; payload == "" {
			header.Timestamp++
		}
		s.take(&rtp.Packet{Header: header, Payload: []byte(payload)})
	}
	s.assembler.finish()
	return pictures
}

func TestAssembler(t *testing.T) {
	const sets, start, middle, end = "\x78\x00\x02\x67S\x00\x02\x68P", "\x7c\x85\x88a", "\x7c\x05b", "\x7c\x45c"
	key, delta := annexB("\x67S", "\x68P", "\x65\x88abc"), "\x41\x9a"
	assert.Equal(t, []string{key, annexB(delta)}, assemble("", delta, "", sets, start, middle, end, "", delta))
	assert.Equal(t, []string{key}, assemble("Z1M=,aFA", start, middle, end), "parameter sets from SDP")
	assert.Empty(t, assemble("", start, middle, end), "no parameter sets")
	assert.Empty(t, assemble("", sets, middle, end, "", delta), "no start")
	assert.Empty(t, assemble("", sets, start, middle, "", delta), "no end")
	assert.Equal(t, []string{key, key}, assemble("", sets, start, middle, end, "", "\x78\xff\xff", "", delta, "", start, middle, end))

	endless := []string{sets, start}
	for range 1100 {
		endless = append(endless, middle+strings.Repeat("x", 1000))
	}
	assert.Equal(t, []string{key}, assemble("", append(endless, end, "", start, middle, end)...))
}

func FuzzAssembler(f *testing.F) {
	f.Add("Z1M=,aFA", "\x7c\x85\x88a|\x7c\x45c||\x78\x00\x02\x41\x9a")
	f.Fuzz(func(t *testing.T, parameterSets, payloads string) {
		for _, picture := range assemble(parameterSets, strings.Split(payloads, "|")...) {
			require.True(t, strings.HasPrefix(picture, longStartCode))
		}
	})
}
