package gnss

import (
	"math"
	"time"

	"github.com/ecall/ecall/msd"
)

// quality is how a receiver came by a position.
type quality int

const (
	noFix quality = iota
	satellites
	deadReckoning
	// invented positions were typed in or simulated.
	invented
)

// report is what one message says. A number that it does not give is NaN.
type report struct {
	quality  quality
	position msd.Position
	speed    float64 // metres a second
	course   float64 // degrees from true north
	hdop     float64
	radius   float64 // metres, at 95%
	utc      time.Time
}

func emptyReport() report {
	nan := math.NaN()
	return report{position: msd.UnknownPosition, speed: nan, course: nan, hdop: nan, radius: nan}
}
