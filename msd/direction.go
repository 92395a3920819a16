package msd

import (
	"fmt"
	"math"
)

// Direction is the direction of travel, clockwise from north in steps of two
// degrees: 0 to 179, or UnknownDirection.
type Direction uint8

// UnknownDirection says that the direction is not known.
const UnknownDirection Direction = 255

const (
	degreesPerStep = 2
	stepsPerTurn   = 360 / degreesPerStep
)

// DirectionFromDegrees rounds any angle to the nearest step. NaN and the
// infinities give UnknownDirection.
func DirectionFromDegrees(degrees float64) Direction {
	turned := math.Mod(degrees, 360)
	if math.IsNaN(turned) {
		return UnknownDirection
	}
	return Direction(int(math.Round((turned+360)/degreesPerStep)) % stepsPerTurn)
}

// Known reports whether d stands for an angle.
func (d Direction) Known() bool { return d < stepsPerTurn }

// Degrees returns the angle, which has a meaning only if d is known.
func (d Direction) Degrees() float64 { return float64(d) * degreesPerStep }

func (d Direction) write(w *bitWriter) {
	w.field = fieldDirection
	if !d.Known() && d != UnknownDirection {
		w.fail(fmt.Errorf("%d is neither 0 to 179 (steps of 2 degrees) nor 255 (unknown)", d))
	}
	w.bits(uint64(d), 8)
}
