package gnss

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

var gpsdTranscript = map[string]string{
	`{"class":"TPV","device":"/dev/ttyACM0","status":2,"mode":3,"time":"2026-03-14T10:15:30.000Z","ept":0.005,"lat":-33.856800000,"lon":151.215300000,"altHAE":63.3,"epx":3.000,"epy":4.000,"track":271.3000,"magtrack":284.1,"speed":25.000,"eph":13.490}`: "q1 -33.8568 151.2153, 25.0 m/s, course 271.3, hdop NaN, radius 5.0, 2026-03-14 10:15:30",
	`{"class":"TPV","mode":2,"status":5,"lat":40.7128,"lon":-74.006,"eph":80}`:           "q2 40.7128 -74.0060, NaN m/s, course NaN, hdop NaN, radius 80.0, " + undated,
	`{"class":"TPV","mode":1,"lat":40.7128,"lon":-74.006}`:                               nothing,
	`{"class":"TPV","mode":3,"lat":40.7128}`:                                             nothing,
	`{"class":"SKY","hdop":0.71,"satellites":[{"PRN":5,"el":44.0,"ss":38,"used":true}]}`: "no fix, hdop 0.71, radius NaN",
}

func TestGPSDTranscript(t *testing.T) {
	for line, want := range gpsdTranscript {
		r, ok := parseGPSD([]byte(line))
		assert.True(t, ok, line)
		assert.Equal(t, want, describe(r), line)
	}
	for _, line := range []string{
		`{"class":"VERSION","release":"3.22","proto_major":3}`, `{"class":"DEVICES","devices":[]}`,
		`{"class":"TPV","mode":3,"lat":"north"}`, `{"class":"TPV"`, `null`,
	} {
		_, ok := parseGPSD([]byte(line))
		assert.False(t, ok, line)
	}
}

func FuzzGPSD(f *testing.F) {
	for line := range gpsdTranscript {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		tracker := newTracker(DefaultConfig())
		r, _ := parseGPSD(line)
		tracker.take(r, time.Now())
		requireSendable(t, tracker.fix(time.Now()))
	})
}
