package gnss

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func describe(r report) string {
	if r.quality == noFix || !r.position.Known() {
		return fmt.Sprintf("no fix, hdop %.2f, radius %.1f", r.hdop, r.radius)
	}
	latitude, longitude := r.position.Degrees()
	return fmt.Sprintf("q%d %.4f %.4f, %.1f m/s, course %.1f, hdop %.2f, radius %.1f, %s",
		r.quality, latitude, longitude, r.speed, r.course, r.hdop, r.radius, r.utc.Format(time.DateTime))
}

const (
	nothing = "no fix, hdop NaN, radius NaN"
	undated = "0001-01-01 00:00:00"
)

// The sentences are in the layouts of NMEA 2.0, 2.3 and 4.1.
var transcript = map[string]string{
	"$GNRMC,101530.00,A,3351.40800,S,15112.91800,E,48.596,271.30,140326,,,D,V*29":  "q1 -33.8568 151.2153, 25.0 m/s, course 271.3, hdop NaN, radius NaN, 2026-03-14 10:15:30",
	"$GPRMC,235959,A,4042.768,N,07400.360,W,0.0,,311226,13.1,W*62":                 "q1 40.7128 -74.0060, 0.0 m/s, course NaN, hdop NaN, radius NaN, 2026-12-31 23:59:59",
	"$BDRMC,000001.500,A,3954.2520,N,11624.4440,E,1.00,360.00,010127,,,E*74":       "q2 39.9042 116.4074, 0.5 m/s, course 360.0, hdop NaN, radius NaN, 2027-01-01 00:00:01",
	"$GNGGA,101530.00,3351.40800,S,15112.91800,E,2,12,0.71,41.2,M,22.1,M,,0000*67": "q1 -33.8568 151.2153, NaN m/s, course NaN, hdop 0.71, radius NaN, " + undated,
	"$GNGNS,101530.00,2254.6000,S,04310.2000,W,NAN,09,1.4,12.0,-5.6,,,V*48":        "q1 -22.9100 -43.1700, NaN m/s, course NaN, hdop 1.40, radius NaN, " + undated,
	"$GNGSA,A,3,05,13,15,18,23,24,,,,,,,1.32,0.71,1.11,1*0b":                       "no fix, hdop 0.71, radius NaN",
	"\xb5b\x01$GNRM$GNGST,101530.00,12,2.1,1.4,35,3.0,4.0,2.6*4F\xb5":              "no fix, hdop NaN, radius 10.0",
	"$GNRMC,101531.00,V,3351.40800,S,15112.91800,E,,,140326,,,N,V*34":              nothing,
	"$GNGGA,,,,,,0,00,99.99,,,,,,*56":                                              nothing,
	"$GPGSV,3,1,10,05,44,275,38,13,61,190,41,15,32,229,35,18,08,321,,1*6A":         nothing,
	"$PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30*50":                                      nothing,
}

func sealed(body string) []byte {
	var sum byte
	for _, b := range []byte(body) {
		sum ^= b
	}
	return fmt.Appendf(nil, "$%s*%02X", body, sum)
}

func TestTranscript(t *testing.T) {
	for line, want := range transcript {
		r, ok := parseNMEA([]byte(line))
		assert.True(t, ok, line)
		assert.Equal(t, want, describe(r), line)
	}
}

func TestChecksumIsNeeded(t *testing.T) {
	const body = "$GNGGA,,,,,,0,00,99.99,,,,,,"
	for _, line := range []string{"", "$*00", body, body + "*", body + "*5", body + "*57", body[1:] + "*56"} {
		_, ok := parseNMEA([]byte(line))
		assert.False(t, ok, line)
	}
}

func TestImpossiblePositionsAreNoFix(t *testing.T) {
	for _, position := range []string{
		"9100.0,N,01131.0,E", "4861.0,N,01131.0,E", "4807.0,N,18100.0,E", "4807.0,,01131.0,E", "4807.0,E,01131.0,N",
		"-4807.0,N,01131.0,E", "4e3,N,01131.0,E", "NaN,N,Inf,E", "0000.0,N,00000.0,E", "4807.0,N",
	} {
		r, ok := parseNMEA(sealed("GPRMC,101530,A," + position))
		assert.True(t, ok)
		assert.Equal(t, nothing, describe(r), position)
	}
}

func TestDatesOfAReceiverThatKnowsNone(t *testing.T) {
	for date, year := range map[string]int{"060180": 1980, "220899": 1999, "010179": 2079, "000000": 1, "": 1} {
		r, _ := parseNMEA(sealed("GPRMC,101530,A,4807.0,N,01131.0,E,0,0," + date))
		assert.Equal(t, year, r.utc.Year(), date)
	}
}

// follow returns the fix after a stream of NMEA.
func follow(stream io.Reader) Fix {
	tracker, now := newTracker(DefaultConfig()), time.Now()
	_ = readLines(stream, maxSentence, func(line []byte) {
		if r, ok := parseNMEA(line); ok {
			tracker.take(r, now)
		}
	})
	return tracker.fix(now)
}

func TestRecordingHoweverItArrives(t *testing.T) {
	raw, err := os.ReadFile("testdata/westbound.nmea")
	require.NoError(t, err)
	want := follow(bytes.NewReader(raw))
	assert.Equal(t, "{{-121884480 544368255} true 135 [{0 10} {0 10}] 0s}", fmt.Sprint(want))

	assert.Equal(t, want, follow(iotest.OneByteReader(bytes.NewReader(raw))))
	for _, between := range []string{"\n", "\r", "\r\n\r\n", "\r\n\x00\xff", "\r\n" + strings.Repeat("\xb5", 5000)} {
		assert.Equal(t, want, follow(strings.NewReader(strings.ReplaceAll(string(raw), "\r\n", between))))
	}
}

func TestEndlessLineIsDropped(t *testing.T) {
	var lines []string
	err := readLines(strings.NewReader("one\n"+strings.Repeat("x", 1<<20)+"\ntwo"), 8, func(line []byte) {
		lines = append(lines, string(line))
	})
	require.ErrorIs(t, err, io.EOF)
	assert.Equal(t, []string{"one", "two"}, lines)
}

func requireSendable(t *testing.T, fix Fix) {
	require.True(t, fix.Position.Known() || !fix.Trusted)
	_, err := asMSD(fix).Marshal()
	require.NoError(t, err)
}

func FuzzNMEA(f *testing.F) {
	for line := range transcript {
		f.Add(line[1 : len(line)-3])
	}
	f.Fuzz(func(t *testing.T, text string) {
		stream := []byte(text + "\n")
		for body := range strings.SplitSeq(text, "\n") {
			stream = append(append(stream, sealed(body)...), '\n')
		}
		requireSendable(t, follow(bytes.NewReader(stream)))
	})
}
