package gnss

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/msd"
)

// sentence is the address and the fields that follow it.
type sentence []string

// split skips what comes before the last "$": a binary message, or a sentence that was cut off.
func split(line []byte) (sentence, bool) {
	start := bytes.LastIndexByte(line, '$')
	body, digits, _ := bytes.Cut(line[start+1:], []byte("*"))
	if start < 0 || len(body) == 0 || len(digits) < 2 {
		return nil, false
	}
	sum, err := strconv.ParseUint(string(digits[:2]), 16, 8)
	for _, b := range body {
		sum ^= uint64(b)
	}
	if err != nil || sum != 0 {
		return nil, false
	}
	return strings.Split(string(body), ","), true
}

func (s sentence) field(i int) string {
	if i < len(s) {
		return s[i]
	}
	return ""
}

// number takes unsigned decimals only.
func (s sentence) number(i int) float64 {
	value, err := strconv.ParseFloat(s.field(i), 64)
	if err != nil || strings.Trim(s[i], "0123456789.") != "" {
		return math.NaN()
	}
	return value
}

func (s sentence) position(i int) msd.Position {
	return msd.PositionFromDegrees(s.angle(i, "N", "S"), s.angle(i+2, "E", "W"))
}

// angle reads degrees and minutes written as one number, and then the hemisphere.
func (s sentence) angle(i int, positive, negative string) float64 {
	value := s.number(i)
	degrees := math.Floor(value / 100)
	minutes := value - 100*degrees
	switch hemisphere := s.field(i + 1); {
	case minutes > 60: // some receivers round up to 60.0000
	case hemisphere == positive:
		return degrees + minutes/60
	case hemisphere == negative:
		return -degrees - minutes/60
	}
	return math.NaN()
}

func (s sentence) utc(date, clock int) time.Time {
	// The century turns at 1980, where receivers that know no date start.
	century := "20"
	if day := s.field(date); len(day) != 6 {
		return time.Time{}
	} else if day[4] >= '8' {
		century = "19"
	}
	t, _ := time.Parse("02012006 150405", s[date][:4]+century+s[date][4:]+" "+s.field(clock))
	return t
}
