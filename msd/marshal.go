package msd

import (
	"fmt"
	"slices"
)

// Marshal returns the message's canonical encoding, without padding and never
// longer than MaxBytes. An error is a *FieldError.
func (m Message) Marshal() ([]byte, error) {
	m.Version = m.Version.orDefault()
	if !m.Version.known() {
		return nil, versionError(m.Version)
	}
	var body bitWriter
	m.writeBody(&body)
	if body.err != nil {
		return nil, body.err
	}
	// Only additional data can make a message too long.
	frame := bitWriter{cursor: cursor{field: fieldAdditional}}
	frame.bits(uint64(m.Version), 8)
	if m.Version == Version1 {
		frame.data = append(frame.data, body.data...)
	} else {
		frame.octets(body.data)
	}
	if len(frame.data) > MaxBytes {
		frame.fail(fmt.Errorf("%w: it comes to %d", ErrTooLong, len(frame.data)))
	}
	if frame.err != nil {
		return nil, frame.err
	}
	return frame.data, nil
}

func (m Message) writeBody(w *bitWriter) {
	w.noExtension()
	w.flag(m.Additional != nil)
	w.noExtension()
	recent := slices.Clone(m.Recent)
	if m.Version < Version3 {
		w.flag(len(recent) > 0)
		w.flag(len(recent) > 1)
	} else if len(recent) < maxRecent {
		recent = append(recent, make([]Delta, maxRecent-len(recent))...)
	}
	w.flag(m.Occupants != nil)

	w.bits(uint64(m.ID), 8)
	w.flag(m.Automatic)
	w.flag(m.TestCall)
	w.flag(m.PositionTrusted)
	m.VehicleType.write(w, m.Version)
	m.VIN.write(w)
	m.Propulsion.write(w, m.Version)
	w.bits(uint64(m.Timestamp), 32)
	m.Position.write(w)
	m.Direction.write(w)
	writeRecent(w, recent)
	if m.Occupants != nil {
		w.bits(uint64(*m.Occupants), 8)
	}
	if m.Additional != nil {
		m.Additional.write(w)
	}
}
