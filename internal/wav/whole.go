package wav

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// ErrTooLong means that a file lasts longer than the caller allows.
var ErrTooLong = errors.New("too long")

// ReadFile returns a whole WAV file as 8 kHz mono, its channels averaged. It
// gives up as soon as the sound passes limit.
func ReadFile(path string, limit time.Duration) ([]int16, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	samples, err := readMono(file, limit)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return samples, nil
}

func readMono(in io.Reader, limit time.Duration) ([]int16, error) {
	reader, err := NewReader(in)
	if err != nil {
		return nil, err
	}
	var mono []int16
	for Duration(int64(len(mono))) <= limit {
		block, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return mono, nil
		}
		if err != nil {
			return nil, err
		}
		for i := range block[0] {
			sum := 0
			for _, channel := range block {
				sum += int(channel[i])
			}
			mono = append(mono, int16(sum/len(block)))
		}
	}
	return nil, fmt.Errorf("%w: the limit is %v", ErrTooLong, limit)
}

// Duration returns how long so many samples last at 8 kHz.
func Duration(samples int64) time.Duration { return time.Duration(samples) * (time.Second / Rate) }
