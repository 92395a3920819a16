// Package textfile reads text as people save it, within a size limit.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf16"
	"unicode/utf8"
)

// ErrTooLarge is returned for input beyond the caller's limit.
var ErrTooLarge = errors.New("too large")

// Read returns the file at path as UTF-8 with LF line ends.
func Read(path string, limit int64) ([]byte, error) {
	raw, err := ReadBytes(path, limit)
	if err != nil {
		return nil, err
	}
	text, err := Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// ReadBytes returns the file at path unchanged, if it has at most limit bytes.
func ReadBytes(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	raw, err := ReadAll(file, limit)
	if errors.Is(err, ErrTooLarge) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return raw, err
}

// ReadAll reads r to its end, and gives up as soon as it passes limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	raw, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(raw)) > limit {
		return nil, fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
	}
	return raw, nil
}

// Decode turns UTF-8 or UTF-16, with or without a byte-order mark and with
// any line ends, into UTF-8 with LF. Bytes of a legacy code page become
// U+FFFD: every format that we read has ASCII syntax, so they are harmless in
// a comment and fail the parser anywhere that they matter.
func Decode(raw []byte) ([]byte, error) {
	if order := utf16Order(raw); order != nil {
		if len(raw)%2 != 0 {
			return nil, errors.New("UTF-16 text is cut off in the middle of a character")
		}
		units := make([]uint16, len(raw)/2)
		for i := range units {
			units[i] = order.Uint16(raw[2*i:])
		}
		raw = []byte(string(utf16.Decode(units)))
	}
	if bytes.IndexByte(raw, 0) >= 0 {
		return nil, errors.New("not UTF-8 or UTF-16 text: it holds zero bytes")
	}
	text := bytes.TrimLeft(bytes.ToValidUTF8(raw, []byte(string(utf8.RuneError))), "\ufeff")
	text = bytes.ReplaceAll(text, []byte("\r\r\n"), []byte("\n"))
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), nil
}

// utf16Order recognises UTF-16 by its mark, or by an ASCII first character.
func utf16Order(raw []byte) binary.ByteOrder {
	switch {
	case len(raw) < 2:
		return nil
	case raw[0] == 0xff && raw[1] == 0xfe, raw[0] != 0 && raw[1] == 0:
		return binary.LittleEndian
	case raw[0] == 0xfe && raw[1] == 0xff, raw[0] == 0 && raw[1] != 0:
		return binary.BigEndian
	}
	return nil
}
