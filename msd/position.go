package msd

import (
	"fmt"
	"math"
)

// Position is a WGS84 point in milliarcseconds, north and east positive.
type Position struct {
	Latitude, Longitude int32
}

// UnknownPosition is what a vehicle without a fix sends.
var UnknownPosition = Position{unknownCoordinate, unknownCoordinate}

const (
	masPerDegree      = 3_600_000
	maxLatitude       = 90 * masPerDegree
	maxLongitude      = 180 * masPerDegree
	unknownCoordinate = math.MaxInt32
)

// PositionFromDegrees rounds to the nearest milliarcsecond. It returns
// UnknownPosition if either coordinate is NaN or off the globe.
func PositionFromDegrees(latitude, longitude float64) Position {
	if math.Abs(latitude) <= 90 && math.Abs(longitude) <= 180 {
		return Position{int32(math.Round(latitude * masPerDegree)), int32(math.Round(longitude * masPerDegree))}
	}
	return UnknownPosition
}

// Degrees returns the coordinates, which have a meaning only if p is known.
func (p Position) Degrees() (latitude, longitude float64) {
	return float64(p.Latitude) / masPerDegree, float64(p.Longitude) / masPerDegree
}

// Known reports whether p is a place on the globe. The standard has receivers
// read (0, 0) as unknown too.
func (p Position) Known() bool {
	return within(p.Latitude, maxLatitude) && within(p.Longitude, maxLongitude) && p != Position{}
}

func within(coordinate, limit int32) bool { return -limit <= coordinate && coordinate <= limit }

func (p Position) write(w *bitWriter) {
	writeCoordinate(w, fieldLatitude, p.Latitude, maxLatitude)
	writeCoordinate(w, fieldLongitude, p.Longitude, maxLongitude)
}

func writeCoordinate(w *bitWriter, field string, coordinate, limit int32) {
	w.field = field
	if !within(coordinate, limit) && coordinate != unknownCoordinate {
		w.fail(fmt.Errorf("must be %d to %d, or %d for unknown", -limit, limit, unknownCoordinate))
	}
	w.integer(int64(coordinate), coordinateSpan)
}

func readPosition(r *bitReader) Position {
	r.field = fieldLatitude
	latitude := r.integer(coordinateSpan)
	r.field = fieldLongitude
	return Position{int32(latitude), int32(r.integer(coordinateSpan))}
}
