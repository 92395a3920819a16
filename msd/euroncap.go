package msd

import "fmt"

// ImpactLocation is where the vehicle was struck.
type ImpactLocation uint8

// The impact locations of Euro NCAP TB 040.
const (
	ImpactUnknown ImpactLocation = iota
	ImpactNone
	ImpactFront
	ImpactRear
	ImpactDriverSide
	ImpactNonDriverSide
	ImpactOther
)

var (
	impactNames = names{"unknown", "none", "front", "rear", "driver-side", "non-driver-side", "other"}
	impactSpan  = span{0, int64(ImpactOther)}
)

// ParseImpactLocation reads a name such as "front" or "driver-side", in any letter case.
func ParseImpactLocation(name string) (ImpactLocation, error) {
	index, err := impactNames.find(name)
	return ImpactLocation(index), err
}

func (l ImpactLocation) String() string { return impactNames.of(uint8(l)) }

// MarshalText returns the location's name.
func (l ImpactLocation) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads as ParseImpactLocation does.
func (l *ImpactLocation) UnmarshalText(text []byte) error { return store(l, text, ParseImpactLocation) }

// EuroNCAP is the triggering-incident block of Euro NCAP TB 040.
type EuroNCAP struct {
	Impact ImpactLocation
	// Rollover is nil if the vehicle cannot tell.
	Rollover *bool
	// RangeLimit is the largest delta-V that the sensor measures, 100 to 255.
	RangeLimit uint8
	// DeltaVX and DeltaVY are the change of speed along and across the
	// vehicle, -255 to 255. The unit is taken to be km/h, which is unconfirmed.
	DeltaVX, DeltaVY int16
}

const (
	fieldImpact     = "impact location"
	fieldRangeLimit = "delta-V range limit"
	fieldDeltaVX    = "delta-V X"
	fieldDeltaVY    = "delta-V Y"
)

// AdditionalData encodes the block for Message.Additional.
func (e EuroNCAP) AdditionalData() (*AdditionalData, error) {
	var w bitWriter
	w.noExtension()
	w.flag(e.Rollover != nil)
	w.field = fieldImpact
	w.noExtension()
	w.integer(int64(e.Impact), impactSpan)
	if e.Rollover != nil {
		w.flag(*e.Rollover)
	}
	w.field = fieldRangeLimit
	w.noExtension()
	w.integer(int64(e.RangeLimit), rangeLimitSpan)
	w.field = fieldDeltaVX
	w.integer(int64(e.DeltaVX), deltaVSpan)
	w.field = fieldDeltaVY
	w.integer(int64(e.DeltaVY), deltaVSpan)
	return w.block(OIDEuroNCAP)
}

// EuroNCAP decodes a block whose identifier is OIDEuroNCAP. An impact location
// from a later edition reads as ImpactOther.
func (a AdditionalData) EuroNCAP() (EuroNCAP, error) {
	if a.OID != OIDEuroNCAP {
		return EuroNCAP{}, &FieldError{fieldAdditional, fmt.Errorf("oid %s is not Euro NCAP's", a.OID)}
	}
	r := bitReader{cursor: cursor{field: fieldImpact}, data: a.Data}
	r.flag() // extensions come last, so they need no skipping
	hasRollover := r.flag()
	e := EuroNCAP{Impact: ImpactOther}
	if r.flag() {
		r.extensionIndex()
	} else {
		e.Impact = ImpactLocation(r.integer(impactSpan))
	}
	if hasRollover {
		e.Rollover = new(r.flag())
	}
	r.field = fieldRangeLimit
	r.flag() // as do those of delta-V
	e.RangeLimit = uint8(r.integer(rangeLimitSpan))
	r.field = fieldDeltaVX
	e.DeltaVX = int16(r.integer(deltaVSpan))
	r.field = fieldDeltaVY
	e.DeltaVY = int16(r.integer(deltaVSpan))
	if r.err != nil {
		return EuroNCAP{}, r.err
	}
	return e, nil
}
