package msd

import (
	"cmp"
	"errors"
	"fmt"
)

// ERAGLONASS is the additional data of GOST 33464. In its maps a missing key
// means "not reported", and a nil map leaves the whole group out.
type ERAGLONASS struct {
	// OID is OIDERAGLONASS1 or OIDERAGLONASS2. Empty means the latter.
	OID OID
	// Severity is the ASI15 crash index times 100, at most 2047.
	Severity *uint16
	// Faults holds true for each part that failed its self-test.
	Faults map[ERAFault]bool
	Crash  map[ERACrash]bool
	// PZ90 says that the position is in PZ-90, not WGS84. It needs OIDERAGLONASS2.
	PZ90 bool
}

const (
	fieldSeverity    = "crash severity"
	fieldFaults      = "diagnostics"
	fieldCrash       = "crash information"
	fieldCoordinates = "coordinate system"
)

func checkERA(oid OID) error {
	if oid != OIDERAGLONASS1 && oid != OIDERAGLONASS2 {
		return &FieldError{fieldAdditional, fmt.Errorf("oid %s is not ERA-GLONASS's", oid)}
	}
	return nil
}

// AdditionalData encodes the block for Message.Additional.
func (e ERAGLONASS) AdditionalData() (*AdditionalData, error) {
	oid := cmp.Or(e.OID, OIDERAGLONASS2)
	if err := checkERA(oid); err != nil {
		return nil, err
	}
	var w bitWriter
	w.noExtension()
	w.flag(e.Severity != nil)
	w.flag(e.Faults != nil)
	w.flag(e.Crash != nil)
	if oid == OIDERAGLONASS2 {
		w.flag(e.PZ90)
	} else if e.PZ90 {
		return nil, &FieldError{fieldCoordinates, errors.New("PZ-90 needs oid 1.4.2")}
	}
	if w.field = fieldSeverity; e.Severity != nil {
		w.integer(int64(*e.Severity), severitySpan)
	}
	if w.field = fieldFaults; e.Faults != nil {
		writeFlags(&w, e.Faults, len(eraFaultNames))
	}
	if w.field = fieldCrash; e.Crash != nil {
		writeFlags(&w, e.Crash, len(eraCrashNames))
	}
	if e.PZ90 {
		w.flag(true)
	}
	return w.block(oid)
}

// ERAGLONASS decodes a block whose identifier is OIDERAGLONASS1 or OIDERAGLONASS2.
func (a AdditionalData) ERAGLONASS() (ERAGLONASS, error) {
	if err := checkERA(a.OID); err != nil {
		return ERAGLONASS{}, err
	}
	r := bitReader{cursor: cursor{field: fieldHeader}, data: a.Data}
	r.flag() // extensions come last, so they need no skipping
	hasSeverity, hasFaults, hasCrash := r.flag(), r.flag(), r.flag()
	hasCoordinates := a.OID == OIDERAGLONASS2 && r.flag()
	e := ERAGLONASS{OID: a.OID}
	if r.field = fieldSeverity; hasSeverity {
		e.Severity = new(uint16(r.integer(severitySpan)))
	}
	if r.field = fieldFaults; hasFaults {
		e.Faults = readFlags[ERAFault](&r, len(eraFaultNames))
	}
	if r.field = fieldCrash; hasCrash {
		e.Crash = readFlags[ERACrash](&r, len(eraCrashNames))
	}
	// Legato writes two bits here, of which the first has the same meaning.
	r.field = fieldCoordinates
	e.PZ90 = hasCoordinates && r.flag()
	if r.err != nil {
		return ERAGLONASS{}, r.err
	}
	return e, nil
}
