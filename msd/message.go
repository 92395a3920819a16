// Package msd reads and writes the Minimum Set of Data of EN 15722: the
// message of at most 140 bytes that tells an answering point where a vehicle
// is and what happened to it.
//
// It handles versions 1 (2011), 2 (2015) and 3 (2020), as bytes (ASN.1
// unaligned PER) and as JSON. Writing is strict, so that nothing invalid is
// sent. Reading is tolerant, so that an emergency is not lost to padding, to a
// later edition's extensions or to an impossible position.
package msd

// MaxBytes is the greatest length of an encoded MSD.
const MaxBytes = 140

// Version is an edition of the format. In a Message, zero means Version3.
type Version uint8

// The editions of EN 15722.
const (
	Version1 Version = 1 // 2011, withdrawn
	Version2 Version = 2 // 2015
	Version3 Version = 3 // 2020
)

func (v Version) orDefault() Version {
	if v == 0 {
		return Version3
	}
	return v
}

func (v Version) known() bool { return Version1 <= v && v <= Version3 }

// UnknownOccupants is the count that says "not known", as does leaving it out.
const UnknownOccupants = 255

// Message is one MSD. Its fields hold what is on the wire, unconverted.
type Message struct {
	Version Version
	// ID is 1 in the first MSD of an eCall, and rises with each one that the
	// answering point asks for.
	ID uint8
	// Automatic is true if sensors started the call, false if a person did.
	Automatic bool
	TestCall  bool
	// PositionTrusted claims 95% confidence that the vehicle is within 150 m.
	PositionTrusted bool
	VehicleType     VehicleType
	// VIN is sent as UnknownVIN if it is empty.
	VIN        VIN
	Propulsion Propulsion
	Timestamp  Timestamp
	Position   Position
	Direction  Direction
	// Recent holds up to two earlier locations, the latest first. Version 3
	// always carries two, so missing ones are sent as zero deltas.
	Recent     []Delta
	Occupants  *uint8
	Additional *AdditionalData
}
