package gnss

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

var noon = time.Date(2026, 3, 14, 12, 0, 0, 0, time.UTC)

func asMSD(fix Fix) msd.Message {
	return msd.Message{ID: 1, Position: fix.Position, PositionTrusted: fix.Trusted, Direction: fix.Direction, Recent: fix.Recent}
}

func fixAt(latitude, longitude float64) report {
	r := emptyReport()
	r.quality, r.position = satellites, msd.PositionFromDegrees(latitude, longitude)
	return r
}

func TestTrust(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		quality             quality
		hdop, radius, speed float64
		age                 time.Duration
		trusted             bool
	}{
		"good":                     {satellites, 1, nan, 25, time.Second, true},
		"no word on accuracy":      {satellites, nan, nan, 0, 0, true},
		"poor geometry":            {satellites, 16, nan, 0, 0, false},
		"large error":              {satellites, 1, 151, 0, 0, false},
		"at rest, ten seconds old": {satellites, 1, nan, 0, 10 * time.Second, true},
		"at rest, too old":         {satellites, 1, nan, 0, 11 * time.Second, false},
		"driven out of the radius": {satellites, 1, nan, 25, 6 * time.Second, false},
		"reckoned, no estimate":    {deadReckoning, 1, nan, 0, 0, false},
		"reckoned, good estimate":  {deadReckoning, 99, 40, 0, 0, true},
		"simulated":                {invented, 1, 1, 0, 0, false},
	} {
		tracker, r := newTracker(DefaultConfig()), fixAt(48, 11)
		r.quality, r.hdop, r.radius, r.speed = c.quality, c.hdop, c.radius, c.speed
		tracker.take(r, noon)
		fix := tracker.fix(noon.Add(c.age))
		assert.Equal(t, c.trusted, fix.Trusted, name)
		assert.Equal(t, r.position, fix.Position, name)
	}
}

func TestRecentLocationsAreForgottenAfterATunnel(t *testing.T) {
	tracker := newTracker(DefaultConfig())
	for _, latitude := range []float64{48, 48.001, 48.002} {
		tracker.take(fixAt(latitude, 11), noon)
	}
	require.Equal(t, []msd.Delta{{Latitude: -36}, {Latitude: -36}}, tracker.fix(noon).Recent)
	tracker.take(fixAt(48.1, 11), noon)
	assert.Empty(t, tracker.fix(noon).Recent)
}

func TestBestUTC(t *testing.T) {
	tracker, boot := newTracker(DefaultConfig()), time.Unix(5, 0)
	assert.Zero(t, tracker.bestUTC(boot, boot))
	assert.Equal(t, noon, tracker.bestUTC(noon, boot))

	r := fixAt(48, 11)
	r.utc = noon.AddDate(0, 0, -7*1024) // a week roll-over
	tracker.take(r, boot)
	assert.Zero(t, tracker.bestUTC(boot, boot))

	r.utc = noon
	tracker.take(r, boot)
	later, truth := boot.Add(time.Hour), noon.Add(time.Hour)
	assert.Equal(t, truth, tracker.bestUTC(later, later), "the system clock is unset")
	assert.Equal(t, truth, tracker.bestUTC(noon.AddDate(0, 0, -3), later), "the system clock is stale")
	assert.Equal(t, truth.Add(time.Second), tracker.bestUTC(truth.Add(time.Second), later), "they agree")
}
