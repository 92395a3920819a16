package ivs

import (
	"errors"
	"fmt"
	"strings"
)

const maxNumberDigits = 20 // the most that a SIM's dialling record holds

// Number is a telephone number: digits, perhaps after a plus sign. Nothing
// else is allowed, so a valid Number is safe in an AT command or a SIP URI.
type Number string

// ParseNumber reads a number as people write it, with spaces, hyphens, dots
// and brackets.
func ParseNumber(text string) (Number, error) {
	number := Number(strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \u00a0-.()", r) {
			return -1
		}
		return r
	}, text))
	if !number.Valid() {
		return "", fmt.Errorf("%.40q is not a telephone number: want 1 to %d digits, perhaps after +", text, maxNumberDigits)
	}
	return number, nil
}

// Valid reports whether n has the form that Number describes.
func (n Number) Valid() bool {
	digits := strings.TrimPrefix(string(n), "+")
	return digits != "" && len(digits) <= maxNumberDigits && strings.Trim(digits, "0123456789") == ""
}

// Services is a set of emergency services, with the bit values of the service
// category in TS 24.008 10.5.4.33. Zero means the default emergency centre.
type Services uint8

// The services that a caller can ask for.
const (
	Police Services = 1 << iota
	Ambulance
	Fire
	Marine
	Mountain
)

var serviceNames = names[uint8]{"police", "ambulance", "fire", "marine", "mountain"}

func (s Services) String() string {
	var set []string
	for bit, name := range serviceNames {
		if s&(1<<bit) != 0 {
			set = append(set, name)
		}
	}
	return strings.Join(set, ",")
}

// MarshalText returns the services' names, joined by commas.
func (s Services) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads names joined by commas.
func (s *Services) UnmarshalText(text []byte) error {
	var set Services
	var errs []error
	for name := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == ',' }) {
		var bit uint8
		errs = append(errs, serviceNames.parse(&bit, "service", []byte(name)))
		set |= 1 << bit
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	*s = set
	return nil
}

// EmergencyNumber is a number that reaches an emergency centre.
type EmergencyNumber struct {
	Number   Number   `json:"number"`
	Services Services `json:"services,omitzero"`
}

// MayBeEmergency reports whether a module or network could treat n as an
// emergency number: it is one of those listed, as short as most national ones,
// or starts with one that networks route without waiting for further digits.
// Bench mode dials no such number.
func (n Number) MayBeEmergency(listed []EmergencyNumber) bool {
	const shortCodeDigits = 3
	digits := strings.TrimPrefix(string(n), "+")
	if len(digits) <= shortCodeDigits {
		return true
	}
	for _, prefix := range []string{"112", "911", "999", "000"} {
		if strings.HasPrefix(string(n), prefix) {
			return true
		}
	}
	for _, known := range listed {
		if strings.TrimPrefix(string(known.Number), "+") == digits {
			return true
		}
	}
	return false
}
