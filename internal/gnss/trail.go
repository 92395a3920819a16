package gnss

import (
	"math"

	"github.com/ecall/ecall/msd"
)

const (
	metresPerDegree = 111_195
	// deltaReach is how many degrees a delta spans, in either axis.
	deltaReach = 51.1 / 3600
)

// trail is the present position and two earlier ones, the latest first. The law
// allows no more, so the earlier two are chosen as the vehicle goes along.
type trail struct {
	points [3]msd.Position
	count  int
}

func (t *trail) add(p msd.Position, spacing float64) {
	switch {
	case t.count == 0 || !inReach(p, t.points[0]):
		// After a long gap, the way by which the vehicle came is not known.
		*t = trail{count: 1}
	case p == t.points[0]:
	case t.count == 1 || distance(p, t.points[1]) >= spacing || !inReach(p, t.points[1]):
		copy(t.points[1:], t.points[:2])
		t.count = min(t.count+1, len(t.points))
	}
	t.points[0] = p
}

// offset is in degrees, and takes the short way across the date line.
func offset(a, b msd.Position) (north, east float64) {
	latA, lonA := a.Degrees()
	latB, lonB := b.Degrees()
	return latB - latA, math.Remainder(lonB-lonA, 360)
}

func inReach(a, b msd.Position) bool {
	north, east := offset(a, b)
	return max(math.Abs(north), math.Abs(east)) <= deltaReach
}

// distance is in metres, for points close together.
func distance(a, b msd.Position) float64 {
	north, east := offset(a, b)
	latitude, _ := a.Degrees()
	return metresPerDegree * math.Hypot(north, east*math.Cos(latitude*math.Pi/180))
}
