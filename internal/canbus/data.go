package canbus

import (
	"math"
	"time"

	"github.com/ecall/ecall/msd"
)

const maxDeltaV = 255

// Data is what the bus has lately said. Nil is unknown.
type Data struct {
	Occupants        *uint8
	DeltaVX, DeltaVY *int16
	Impact           msd.ImpactLocation
	Rollover         *bool
}

type reading struct {
	value float64
	at    time.Time
}

// Data never blocks. Take it at the trigger: a crash may silence the bus.
func (b *Bus) Data() Data {
	b.mu.Lock()
	defer b.mu.Unlock()
	data := Data{DeltaVX: b.deltaV(deltaVX), DeltaVY: b.deltaV(deltaVY)}
	if count, ok := b.fresh(occupants); ok && count >= 0 && count < msd.UnknownOccupants {
		data.Occupants = new(uint8(count))
	}
	if side, ok := b.fresh(impact); ok {
		data.Impact = msd.ImpactLocation(side)
	}
	if rolled, ok := b.fresh(rollover); ok {
		data.Rollover = new(rolled == 1)
	}
	return data
}

func (b *Bus) deltaV(axis role) *int16 {
	if value, ok := b.fresh(axis); ok {
		return new(int16(max(-maxDeltaV, min(maxDeltaV, value))))
	}
	return nil
}

func (b *Bus) fresh(r role) (rounded float64, ok bool) {
	last, seen := b.readings[r]
	return math.Round(last.value), seen && !math.IsNaN(last.value) && time.Since(last.at) <= b.config.MaxAge
}
