package msd

import (
	"fmt"
	"strings"
)

// VIN is a vehicle identification number: 17 digits and capital letters
// other than I, O and Q.
type VIN string

// UnknownVIN is the customary stand-in for a VIN that is not known.
const UnknownVIN VIN = "00000000000000000"

const (
	vinLength   = 17
	vinAlphabet = "0123456789ABCDEFGHJKLMNPRSTUVWXYZ"
	vinCodeBits = 6
)

// ParseVIN reads a VIN in any letter case. It does not test the check digit,
// which only some markets use. An error does not repeat the VIN, so it is
// safe to log.
func ParseVIN(text string) (VIN, error) {
	vin := VIN(strings.Map(upperASCII, strings.TrimSpace(text)))
	if err := vin.check(); err != nil {
		return "", err
	}
	return vin, nil
}

func upperASCII(r rune) rune {
	if 'a' <= r && r <= 'z' {
		return r - 'a' + 'A'
	}
	return r
}

// UnmarshalText reads as ParseVIN does.
func (v *VIN) UnmarshalText(text []byte) error { return store(v, text, ParseVIN) }

func (v VIN) orUnknown() VIN {
	if v == "" {
		return UnknownVIN
	}
	return v
}

func (v VIN) check() error {
	for i, r := range v {
		if !strings.ContainsRune(vinAlphabet, r) {
			return fmt.Errorf("character %d is %q, but a VIN has only digits and capital letters other than I, O and Q", i+1, r)
		}
	}
	if len(v) != vinLength {
		return fmt.Errorf("a VIN has %d characters, not %d", vinLength, len(v))
	}
	return nil
}

func (v VIN) write(w *bitWriter) {
	w.field = fieldVIN
	v = v.orUnknown()
	if w.fail(v.check()); w.err != nil {
		return
	}
	for _, r := range v {
		w.bits(uint64(strings.IndexRune(vinAlphabet, r)), vinCodeBits)
	}
}

func readVIN(r *bitReader) VIN {
	r.field = fieldVIN
	var vin [vinLength]byte
	for i := range vin {
		code := int(r.bits(vinCodeBits))
		if code >= len(vinAlphabet) {
			r.fail(fmt.Errorf("character %d has code %d, which stands for nothing", i+1, code))
			return ""
		}
		vin[i] = vinAlphabet[code]
	}
	return VIN(vin[:])
}
