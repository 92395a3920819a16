package video

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"time"
)

var errNotAnnexB = errors.New("no picture ends within 1 MiB: it must be H.264 in Annex B form, not in a container such as MP4")

// picture is an access unit in Annex B form.
type picture struct {
	data     []byte
	captured time.Time
}

// splitter cuts a byte stream into access units in bounded memory.
type splitter struct {
	input   io.Reader
	scanner *bufio.Scanner
	// searched is how far the current unit has been examined.
	searched int
	hasSlice bool
	// A unit is known to be whole only when the next begins, a frame later. So
	// its time is taken when its first bytes are read.
	lastRead, began time.Time
}

func newSplitter(input io.Reader) *splitter {
	s := &splitter{input: input}
	s.scanner = bufio.NewScanner(s)
	s.scanner.Buffer(make([]byte, 32<<10), maxPicture)
	s.scanner.Split(s.split)
	return s
}

func (s *splitter) Read(buffer []byte) (int, error) {
	n, err := s.input.Read(buffer)
	if s.lastRead = time.Now(); s.began.IsZero() {
		s.began = s.lastRead
	}
	return n, err
}

// next returns io.EOF after the last picture.
func (s *splitter) next() (picture, error) {
	if s.scanner.Scan() {
		next := picture{slices.Clone(s.scanner.Bytes()), s.began}
		s.began = s.lastRead
		return next, nil
	}
	switch err := s.scanner.Err(); {
	case err == nil:
		return picture{}, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return picture{}, errNotAnnexB
	default:
		return picture{}, err
	}
}

func (s *splitter) split(data []byte, atEOF bool) (int, []byte, error) {
	const telling = 2 // bytes of a NAL unit that show where it belongs
	for {
		found := bytes.Index(data[s.searched:], []byte(startCode))
		if found < 0 {
			s.searched = max(s.searched, len(data)-len(startCode)+1)
			break
		}
		s.searched += found
		nal := data[s.searched+len(startCode):]
		if len(nal) < telling {
			break
		}
		if s.hasSlice && opensPicture(nal) {
			return s.cut(bytes.TrimSuffix(data[:s.searched], []byte{0}))
		}
		s.hasSlice = s.hasSlice || isSlice(nal)
		s.searched += len(startCode)
	}
	if atEOF && s.hasSlice {
		return s.cut(data)
	}
	return 0, nil, nil
}

func (s *splitter) cut(unit []byte) (int, []byte, error) {
	s.searched, s.hasSlice = 0, false
	return len(unit), unit, nil
}
