package msd

import (
	"errors"
	"fmt"
)

var (
	// ErrTruncated means that the bytes end before the message does.
	ErrTruncated = errors.New("the data ends too soon")
	// ErrTooLong means that the message would exceed MaxBytes.
	ErrTooLong = errors.New("the MSD would exceed 140 bytes")
	// ErrVersion means a version other than 1, 2 or 3.
	ErrVersion = errors.New("not version 1, 2 or 3")
)

// FieldError says which field could not be read or written.
type FieldError struct {
	// Field is the field's JSON key, where it has one.
	Field string
	Err   error
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Err.Error() }

func (e *FieldError) Unwrap() error { return e.Err }

const (
	fieldVersion     = "version"
	fieldLength      = "length"
	fieldHeader      = "header"
	fieldExtensions  = "extensions"
	fieldID          = "message_id"
	fieldAutomatic   = "automatic"
	fieldTestCall    = "test_call"
	fieldTrusted     = "position_trusted"
	fieldVehicleType = "vehicle_type"
	fieldVIN         = "vin"
	fieldPropulsion  = "propulsion"
	fieldTimestamp   = "timestamp"
	fieldLatitude    = "latitude_mas"
	fieldLongitude   = "longitude_mas"
	fieldDirection   = "direction"
	fieldRecent      = "recent_locations"
	fieldOccupants   = "occupants"
	fieldAdditional  = "additional_data"
)

func versionError(v Version) error {
	return &FieldError{fieldVersion, fmt.Errorf("%d is %w", v, ErrVersion)}
}

// cursor names the field being coded and keeps the first error, so that a
// layout reads as a plain list of fields.
type cursor struct {
	field string
	err   error
}

func (c *cursor) fail(err error) {
	if c.err == nil && err != nil {
		c.err = &FieldError{c.field, err}
	}
}
