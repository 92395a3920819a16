package gnss

import (
	"time"

	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/msd"
)

const (
	// radiusPerHDOP is twice a range error of 5 m.
	radiusPerHDOP = 10
	// assumedRadius stands for a satellite fix that comes with no word on its accuracy.
	assumedRadius = 50
	// clockTolerance is how far the system clock may be from GNSS time and still be believed.
	clockTolerance = 10 * time.Second
)

// Fix is the part of an MSD that says where the vehicle is.
type Fix struct {
	// Position is the last one known, however old, or msd.UnknownPosition.
	Position  msd.Position
	Trusted   bool
	Direction msd.Direction
	// Recent has up to two entries.
	Recent []msd.Delta
	// Age is the time since Position was received, if it is known.
	Age time.Duration
}

// sample is a number and when it was received.
type sample struct {
	value float64
	at    time.Time
}

// tracker joins reports into a Fix.
type tracker struct {
	config Config

	trail     trail
	quality   quality
	fixedAt   time.Time
	direction msd.Direction
	speed     sample
	hdop      sample
	radius    sample
	utc       time.Time
	utcAt     time.Time
}

func newTracker(config Config) tracker {
	return tracker{config: config, direction: msd.UnknownDirection}
}

func (t *tracker) take(r report, now time.Time) {
	if r.hdop > 0 {
		t.hdop = sample{r.hdop, now}
	}
	if r.radius > 0 {
		t.radius = sample{r.radius, now}
	}
	if r.quality == noFix || !r.position.Known() {
		return
	}
	t.trail.add(r.position, t.config.Spacing)
	t.quality, t.fixedAt = r.quality, now
	if r.speed >= 0 {
		t.speed = sample{r.speed, now}
	}
	// At rest, a receiver's course is noise.
	if r.speed >= t.config.MinSpeed && within(r.course, 0, 360) {
		t.direction = msd.DirectionFromDegrees(r.course)
	}
	if r.quality != invented && edge.ClockIsSet(r.utc) {
		t.utc, t.utcAt = r.utc, now
	}
}

func (t *tracker) fix(now time.Time) Fix {
	if t.trail.count == 0 {
		return Fix{Position: msd.UnknownPosition, Direction: msd.UnknownDirection}
	}
	position, age := t.trail.points[0], now.Sub(t.fixedAt)
	return Fix{position, t.trusted(age), t.direction, position.Deltas(t.trail.points[1:t.trail.count]...), age}
}

// trusted allows for the vehicle having kept its speed since the fix.
func (t *tracker) trusted(age time.Duration) bool {
	estimate := t.ofTheFix(t.radius)
	if age > t.config.MaxAge || t.quality == invented || t.quality == deadReckoning && estimate == 0 {
		return false
	}
	if t.quality == satellites {
		estimate = max(estimate, t.ofTheFix(t.hdop)*radiusPerHDOP)
	}
	if estimate == 0 {
		estimate = assumedRadius
	}
	return estimate+t.ofTheFix(t.speed)*age.Seconds() <= t.config.MaxError
}

// ofTheFix returns zero for a sample too old to describe the fix.
func (t *tracker) ofTheFix(s sample) float64 {
	if t.fixedAt.Sub(s.at) > t.config.MaxAge {
		return 0
	}
	return s.value
}

// bestUTC doubts a system clock that GNSS contradicts: one restored from the disk
// at boot looks set, but is behind by as long as the unit was off.
func (t *tracker) bestUTC(system, now time.Time) time.Time {
	var gnss time.Time
	if !t.utc.IsZero() {
		gnss = t.utc.Add(now.Sub(t.utcAt))
	}
	if edge.ClockIsSet(system) && (gnss.IsZero() || system.Sub(gnss).Abs() <= clockTolerance) {
		return system.UTC()
	}
	return gnss.UTC()
}
