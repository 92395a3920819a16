package msd

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
)

func (m *Message) members() []member {
	return []member{
		optional(fieldVersion, &m.Version, true),
		required(fieldID, &m.ID),
		required(fieldAutomatic, &m.Automatic),
		required(fieldTestCall, &m.TestCall),
		required(fieldTrusted, &m.PositionTrusted),
		required(fieldVehicleType, &m.VehicleType),
		required(fieldVIN, &m.VIN),
		required(fieldPropulsion, &m.Propulsion),
		required(fieldTimestamp, &m.Timestamp),
		required(fieldLatitude, &m.Position.Latitude),
		required(fieldLongitude, &m.Position.Longitude),
		required(fieldDirection, &m.Direction),
		optional(fieldRecent, &m.Recent, true),
		optional(fieldOccupants, &m.Occupants, m.Occupants != nil),
		optional(fieldAdditional, &m.Additional, m.Additional != nil),
	}
}

// MarshalJSON writes one flat object of wire values.
func (m Message) MarshalJSON() ([]byte, error) {
	m.Version, m.VIN = m.Version.orDefault(), m.VIN.orUnknown()
	if m.Recent == nil {
		m.Recent = []Delta{}
	}
	return encodeObject(m.members())
}

// UnmarshalJSON reads what MarshalJSON writes, and names every key that is
// unknown or missing. Only version, recent_locations, occupants and
// additional_data may be left out. Marshal checks the values' ranges.
func (m *Message) UnmarshalJSON(data []byte) error {
	read := Message{Version: Version3}
	if err := decodeObject(data, read.members()); err != nil {
		return err
	}
	if len(read.Recent) == 0 {
		read.Recent = nil
	}
	*m = read
	return nil
}

func (d *Delta) members() []member {
	return []member{required("lat_delta", &d.Latitude), required("lon_delta", &d.Longitude)}
}

// MarshalJSON writes the keys lat_delta and lon_delta.
func (d Delta) MarshalJSON() ([]byte, error) { return encodeObject(d.members()) }

// UnmarshalJSON requires both keys.
func (d *Delta) UnmarshalJSON(data []byte) error { return decodeObject(data, d.members()) }

func (a *AdditionalData) members() []member {
	return []member{required("oid", &a.OID), required("data", (*hexBytes)(&a.Data))}
}

// MarshalJSON writes the keys oid and data, the latter in hex.
func (a AdditionalData) MarshalJSON() ([]byte, error) { return encodeObject(a.members()) }

// UnmarshalJSON requires both keys.
func (a *AdditionalData) UnmarshalJSON(data []byte) error { return decodeObject(data, a.members()) }

type hexBytes []byte

func (h hexBytes) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%X", []byte(h)), nil }

func (h *hexBytes) UnmarshalText(text []byte) error {
	decoded, err := hex.AppendDecode(nil, []byte(strings.Join(strings.Fields(string(text)), "")))
	if err != nil {
		return errors.New("must be pairs of hex digits")
	}
	*h = decoded
	return nil
}
