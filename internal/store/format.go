package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
)

// A file is "ecall-store CRC VERSION", a line feed and a JSON body. The CRC
// covers all that follows it. Every later format keeps that first line, so that
// an older daemon can tell a newer file from a damaged one.
const (
	magic         = "ecall-store"
	formatVersion = 1
	maxFileSize   = 256 << 10
)

// The ways in which a file can fail to load.
var (
	ErrMissing     = errors.New("no state has been saved")
	ErrCorrupt     = errors.New("the state file is damaged")
	ErrNewerFormat = errors.New("the state file was written by a newer version")
)

var errTooLarge = errors.New("the state is too large")

type body[T any] struct {
	Saved Instant `json:"saved"`
	Value T       `json:"value"`
}

func encode[T any](b body[T]) ([]byte, error) {
	text, err := json.Marshal(b)
	if err != nil {
		return nil, err
	}
	file := seal(fmt.Appendf(nil, "%d\n%s\n", formatVersion, text))
	if len(file) > maxFileSize {
		return nil, fmt.Errorf("%w: the limit is %d bytes", errTooLarge, maxFileSize)
	}
	return file, nil
}

func seal(covered []byte) []byte {
	return fmt.Appendf(nil, "%s %08x %s", magic, crc32.ChecksumIEEE(covered), covered)
}

// decode's errors never quote the file: it holds personal data, and they are logged.
func decode[T any](file []byte) (body[T], error) {
	var none, b body[T]
	parts := bytes.SplitN(file, []byte(" "), 3)
	if len(parts) != 3 || string(parts[0]) != magic {
		return none, fmt.Errorf("%w: it has no header", ErrCorrupt)
	}
	if !bytes.Equal(file, seal(parts[2])) {
		return none, fmt.Errorf("%w: its checksum is wrong", ErrCorrupt)
	}
	digits, text, _ := bytes.Cut(parts[2], []byte("\n"))
	switch version, err := strconv.Atoi(string(digits)); {
	case err != nil || version < 1:
		return none, fmt.Errorf("%w: it has no format version", ErrCorrupt)
	case version > formatVersion:
		return none, fmt.Errorf("%w: it has format %d, and this version reads %d", ErrNewerFormat, version, formatVersion)
	}
	if json.Unmarshal(text, &b) != nil {
		return none, fmt.Errorf("%w: its contents are not the expected JSON", ErrCorrupt)
	}
	return b, nil
}
