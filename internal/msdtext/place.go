package msdtext

import (
	"fmt"
	"math"

	"github.com/ecall/ecall/msd"
)

// metresPerDegree is along a meridian of the mean Earth.
const metresPerDegree = 111_195

func position(m msd.Message) string {
	switch p := m.Position; {
	case p.Known() && m.PositionTrusted:
		return coordinates(p) + " (trusted)"
	case p.Known():
		return coordinates(p) + " (NOT trusted: may be more than 150 m out)"
	case p == msd.UnknownPosition:
		return unknown
	default:
		return fmt.Sprintf("%s (sent as %d, %d milliarcseconds)", unknown, p.Latitude, p.Longitude)
	}
}

func coordinates(p msd.Position) string {
	latitude, longitude := p.Degrees()
	return angle(latitude, "N", "S") + ", " + angle(longitude, "E", "W")
}

func angle(degrees float64, positive, negative string) string {
	if degrees < 0 {
		return fmt.Sprintf("%.6f° %s", -degrees, negative)
	}
	return fmt.Sprintf("%.6f° %s", degrees, positive)
}

func direction(d msd.Direction) string {
	switch {
	case d.Known():
		return fmt.Sprintf("%.0f° (%s)", d.Degrees(), compassPoint(d.Degrees()))
	case d == msd.UnknownDirection:
		return unknown
	default:
		return fmt.Sprintf("%s (sent as %d, which is invalid)", unknown, d)
	}
}

func compassPoint(degrees float64) string {
	points := [...]string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}
	return points[int(math.Round((degrees+360)/45))%len(points)]
}

func recentLocations(m msd.Message) Rows {
	labels := []string{"Just before", "Before that"}
	var rows Rows
	for i, earlier := range m.Position.Track(m.Recent[:min(len(m.Recent), len(labels))]) {
		value := "the same place, or not recorded"
		if m.Recent[i] != (msd.Delta{}) {
			north, east := Offset(m.Position, earlier)
			value = fmt.Sprintf("%s (%.0f m %s of the position)",
				coordinates(earlier), math.Hypot(north, east), compassPoint(math.Atan2(east, north)*180/math.Pi))
		}
		rows = append(rows, Row{labels[i], value})
	}
	return rows
}

// Offset returns how many metres north and east of from a nearby point lies.
func Offset(from, to msd.Position) (north, east float64) {
	fromLatitude, fromLongitude := from.Degrees()
	toLatitude, toLongitude := to.Degrees()
	return (toLatitude - fromLatitude) * metresPerDegree,
		math.Remainder(toLongitude-fromLongitude, 360) * metresPerDegree * math.Cos(fromLatitude*math.Pi/180)
}
