package msd

import (
	"fmt"
	"strconv"
	"strings"
)

// VehicleType is a vehicle's type-approval category. One that a later edition
// added has no constant, and reads and writes as "extension-N".
type VehicleType uint8

// The categories. Those from VehicleO on exist only in version 3.
const (
	VehicleM1  VehicleType = iota // passenger car
	VehicleM2                     // bus or coach
	VehicleM3                     // bus or coach
	VehicleN1                     // light commercial
	VehicleN2                     // heavy goods
	VehicleN3                     // heavy goods
	VehicleL1e                    // motorcycle classes, to L7e
	VehicleL2e
	VehicleL3e
	VehicleL4e
	VehicleL5e
	VehicleL6e
	VehicleL7e
	VehicleO // trailer
	VehicleR // agricultural, as are S and T
	VehicleS
	VehicleT
	VehicleG  // off-road
	VehicleSA // motor caravan
	VehicleSB // armoured
	VehicleSC // ambulance
	VehicleSD // hearse
	VehicleOther
)

const (
	firstExtendedVehicle VehicleType = 256 - 1<<extensionIndexBits
	extensionIndexBits               = 6
	extensionPrefix                  = "extension-"
)

var vehicleNames = names{
	"M1", "M2", "M3", "N1", "N2", "N3", "L1e", "L2e", "L3e", "L4e", "L5e", "L6e", "L7e",
	"O", "R", "S", "T", "G", "SA", "SB", "SC", "SD", "other",
}

// ParseVehicleType reads a category such as "M1", in any letter case.
func ParseVehicleType(name string) (VehicleType, error) {
	if digits, ok := strings.CutPrefix(strings.ToLower(name), extensionPrefix); ok {
		if index, err := strconv.ParseUint(digits, 10, extensionIndexBits); err == nil {
			return firstExtendedVehicle + VehicleType(index), nil
		}
	}
	index, err := vehicleNames.find(name)
	return VehicleType(index), err
}

func (t VehicleType) String() string {
	if t >= firstExtendedVehicle {
		return extensionPrefix + strconv.Itoa(int(t-firstExtendedVehicle))
	}
	return vehicleNames.of(uint8(t))
}

// MarshalText returns the category's name.
func (t VehicleType) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads as ParseVehicleType does.
func (t *VehicleType) UnmarshalText(text []byte) error { return store(t, text, ParseVehicleType) }

func vehicleSpan(v Version) span {
	if v < Version3 {
		return span{0, int64(VehicleL7e)}
	}
	return span{0, int64(VehicleOther)}
}

func (t VehicleType) write(w *bitWriter, v Version) {
	w.field = fieldVehicleType
	w.flag(t >= firstExtendedVehicle)
	if t >= firstExtendedVehicle {
		w.bits(uint64(t-firstExtendedVehicle), 1+extensionIndexBits)
		return
	}
	if int64(t) > vehicleSpan(v).high {
		w.fail(fmt.Errorf("%s does not exist in version %d", t, v))
	}
	w.integer(int64(t), vehicleSpan(v))
}

func readVehicleType(r *bitReader, v Version) VehicleType {
	r.field = fieldVehicleType
	if r.flag() {
		return firstExtendedVehicle + VehicleType(r.extensionIndex())
	}
	return VehicleType(r.integer(vehicleSpan(v)))
}
