package msdtext

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/msd"
)

const unknown = "unknown"

func call(m msd.Message) string {
	kind, trigger := "emergency", "started by hand"
	if m.TestCall {
		kind = "TEST, not an emergency"
	}
	if m.Automatic {
		trigger = "started automatically"
	}
	return kind + ", " + trigger
}

func identity(m msd.Message) string {
	return fmt.Sprintf("number %d of this call, MSD version %d", m.ID, cmp.Or(m.Version, msd.Version3))
}

// firstPlausibleYear exposes a unit that sends its uptime as the time.
const firstPlausibleYear = 2000

func incidentTime(t msd.Timestamp) string {
	if t == 0 {
		return unknown
	}
	text := t.Time().Format(time.DateTime) + " UTC"
	if t.Time().Year() < firstPlausibleYear {
		text += " (the vehicle's clock was probably not set)"
	}
	return text
}

func vehicle(t msd.VehicleType) string { return fmt.Sprintf("%s (%s)", vehicleKind(t), t) }

func vehicleKind(t msd.VehicleType) string {
	if msd.VehicleL1e <= t && t <= msd.VehicleL7e {
		return "motorcycle class"
	}
	switch t {
	case msd.VehicleM1:
		return "passenger car"
	case msd.VehicleM2, msd.VehicleM3:
		return "bus or coach"
	case msd.VehicleN1:
		return "light commercial vehicle"
	case msd.VehicleN2, msd.VehicleN3:
		return "heavy goods vehicle"
	case msd.VehicleO:
		return "trailer"
	case msd.VehicleR, msd.VehicleS, msd.VehicleT:
		return "agricultural vehicle"
	case msd.VehicleG:
		return "off-road vehicle"
	case msd.VehicleSA:
		return "motor caravan"
	case msd.VehicleSB:
		return "armoured vehicle"
	case msd.VehicleSC:
		return "ambulance"
	case msd.VehicleSD:
		return "hearse"
	case msd.VehicleOther:
		return "no listed category"
	default:
		return "a category from a later edition"
	}
}

func vin(v msd.VIN) string {
	if v == "" || v == msd.UnknownVIN {
		return unknown
	}
	return string(v)
}

var fuelWords = strings.NewReplacer("gasoline", "petrol (gasoline)", "cng", "natural gas (CNG)", "lpg", "liquefied gas (LPG)")

func propulsion(p msd.Propulsion) string { return fuelWords.Replace(p.String()) }

func occupants(count *uint8) string {
	if count == nil || *count == msd.UnknownOccupants {
		return unknown
	}
	return strconv.Itoa(int(*count))
}
