package msd

// Unmarshal reads the MSD at the start of data, and ignores the padding after
// it and any members that a later edition added. It keeps a position or
// direction that is out of range, which then reports itself as not known. An
// error is a *FieldError, and leaves m unchanged.
func (m *Message) Unmarshal(data []byte) error {
	r := &bitReader{cursor: cursor{field: fieldVersion}, data: data}
	read := Message{Version: Version(r.bits(8))}
	if r.err == nil && !read.Version.known() {
		return versionError(read.Version)
	}
	if read.Version > Version1 {
		r.field = fieldLength
		body := r.octets()
		r.data, r.used = body, 0
	}
	read.readBody(r)
	if r.err != nil {
		return r.err
	}
	*m = read
	return nil
}

func (m *Message) readBody(r *bitReader) {
	r.field = fieldHeader
	messageExtended, hasAdditional, structureExtended := r.flag(), r.flag(), r.flag()
	hasN1, hasN2 := true, true
	if m.Version < Version3 {
		hasN1, hasN2 = r.flag(), r.flag()
	}
	hasOccupants := r.flag()

	r.field = fieldID
	m.ID = uint8(r.bits(8))
	r.field = fieldAutomatic
	m.Automatic = r.flag()
	r.field = fieldTestCall
	m.TestCall = r.flag()
	r.field = fieldTrusted
	m.PositionTrusted = r.flag()
	m.VehicleType = readVehicleType(r, m.Version)
	m.VIN = readVIN(r)
	m.Propulsion = readPropulsion(r, m.Version)
	r.field = fieldTimestamp
	m.Timestamp = Timestamp(r.bits(32))
	m.Position = readPosition(r)
	r.field = fieldDirection
	m.Direction = Direction(r.bits(8))
	m.Recent = readRecent(r, hasN1, hasN2)
	if hasOccupants {
		r.field = fieldOccupants
		m.Occupants = new(uint8(r.bits(8)))
	}
	if structureExtended {
		r.field = fieldExtensions
		r.skipExtensions()
	}
	if hasAdditional {
		m.Additional = readAdditional(r)
	}
	if messageExtended {
		r.field = fieldExtensions
		r.skipExtensions()
	}
}
