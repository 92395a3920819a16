package msd

import (
	"fmt"
	"math"
)

// Delta leads from one point of the track to the one before it, in units of
// 100 milliarcseconds (about 3 m of latitude), from -512 to 511. The first
// delta starts at the vehicle's position, the second where the first ends.
type Delta struct {
	Latitude  int16
	Longitude int16
}

const (
	maxRecent   = 2
	masPerDelta = 100
)

// Deltas returns the recent locations for a vehicle at p that passed the
// earlier positions, the latest first. It uses two at most, and stops at an
// unknown one. A point out of reach is drawn in along its bearing.
func (p Position) Deltas(earlier ...Position) []Delta {
	var deltas []Delta
	for _, target := range earlier {
		if len(deltas) == maxRecent || !p.Known() || !target.Known() {
			break
		}
		delta := p.towards(target)
		deltas = append(deltas, delta)
		p = p.moved(delta) // as the receiver will, so that errors do not add up
	}
	return deltas
}

// Track is the inverse of Deltas: the earlier positions, the latest first. It
// returns none if p is unknown.
func (p Position) Track(deltas []Delta) []Position {
	if !p.Known() {
		return nil
	}
	var track []Position
	for _, delta := range deltas {
		p = p.moved(delta)
		track = append(track, p)
	}
	return track
}

func (p Position) towards(target Position) Delta {
	north := float64(target.Latitude-p.Latitude) / masPerDelta
	east := float64(wrapLongitude(target.Longitude-p.Longitude)) / masPerDelta
	excess := 1.0
	for _, units := range []float64{north, east} {
		excess = max(excess, units/float64(deltaSpan.high), units/float64(deltaSpan.low))
	}
	return Delta{int16(math.Round(north / excess)), int16(math.Round(east / excess))}
}

func (p Position) moved(delta Delta) Position {
	return Position{
		Latitude:  min(max(p.Latitude+masPerDelta*int32(delta.Latitude), -maxLatitude), maxLatitude),
		Longitude: wrapLongitude(p.Longitude + masPerDelta*int32(delta.Longitude)),
	}
}

// wrapLongitude takes the short way across the date line.
func wrapLongitude(mas int32) int32 {
	switch {
	case mas > maxLongitude:
		return mas - 2*maxLongitude
	case mas < -maxLongitude:
		return mas + 2*maxLongitude
	}
	return mas
}

func writeRecent(w *bitWriter, recent []Delta) {
	w.field = fieldRecent
	if len(recent) > maxRecent {
		w.fail(fmt.Errorf("there is room for %d, not %d", maxRecent, len(recent)))
	}
	for _, delta := range recent {
		w.integer(int64(delta.Latitude), deltaSpan)
		w.integer(int64(delta.Longitude), deltaSpan)
	}
}

func readRecent(r *bitReader, hasN1, hasN2 bool) []Delta {
	r.field = fieldRecent
	var recent []Delta
	for _, present := range []bool{hasN1, hasN2} {
		if present {
			recent = append(recent, Delta{int16(r.integer(deltaSpan)), int16(r.integer(deltaSpan))})
		}
	}
	if !hasN1 {
		return nil // N2 alone has no point to start from
	}
	return recent
}
