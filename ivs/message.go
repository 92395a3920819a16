package ivs

import (
	"cmp"

	"github.com/ecall/ecall/msd"
)

func (in *incident) nextMessageID() uint8 { return in.messageID%255 + 1 }

// nextMSD encodes the MSD that would be sent now, or returns nil if the call
// carries none. A part that will not encode is left out, not the whole.
func (m *Machine) nextMSD() []byte {
	in, seen, vehicle := m.incident, m.observed, m.config.Vehicle
	if !in.Kind.CarriesMSD() {
		return nil
	}
	whole := msd.Message{
		Version:         vehicle.MSDVersion,
		ID:              in.nextMessageID(),
		Automatic:       in.Kind == Automatic,
		TestCall:        in.Kind == Test || !m.config.Live,
		PositionTrusted: seen.Trusted && seen.Position.Known(),
		VehicleType:     vehicle.Type,
		VIN:             cmp.Or(vehicle.VIN, msd.UnknownVIN),
		Propulsion:      vehicle.Propulsion,
		Timestamp:       in.timestamp,
		Position:        seen.Position,
		Direction:       seen.Direction,
		Recent:          seen.Recent,
		Occupants:       cmp.Or(in.Occupants, seen.Occupants),
		Additional:      in.Additional,
	}
	data, err := whole.Marshal()
	if err == nil {
		return data
	}
	data, lost := salvage(whole)
	if !in.degraded {
		in.degraded = true
		m.report(Progress{Step: StepMSDDegraded, Reason: "would not encode: " + lost})
	}
	return data
}

// salvage builds up from an MSD that always encodes, keeping each part of
// whole that does too, and names the others.
func salvage(whole msd.Message) (data []byte, lost string) {
	kept := msd.Message{
		ID: whole.ID, Automatic: whole.Automatic, TestCall: whole.TestCall,
		Timestamp: whole.Timestamp, Occupants: whole.Occupants,
		VIN: msd.UnknownVIN, Position: msd.UnknownPosition, Direction: msd.UnknownDirection,
	}
	data, _ = kept.Marshal()
	for _, part := range []struct {
		name string
		add  func(*msd.Message)
	}{
		{"version", func(m *msd.Message) { m.Version = whole.Version }},
		{"position", func(m *msd.Message) { m.Position, m.PositionTrusted = whole.Position, whole.PositionTrusted }},
		{"direction", func(m *msd.Message) { m.Direction = whole.Direction }},
		{"recent locations", func(m *msd.Message) { m.Recent = whole.Recent }},
		{"VIN", func(m *msd.Message) { m.VIN = whole.VIN }},
		{"vehicle type", func(m *msd.Message) { m.VehicleType = whole.VehicleType }},
		{"propulsion", func(m *msd.Message) { m.Propulsion = whole.Propulsion }},
		{"additional data", func(m *msd.Message) { m.Additional = whole.Additional }},
	} {
		next := kept
		part.add(&next)
		if encoded, err := next.Marshal(); err == nil {
			kept, data = next, encoded
		} else if lost == "" {
			lost = part.name
		} else {
			lost += ", " + part.name
		}
	}
	return data, lost
}
