package msd

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// AdditionalData is the MSD's one optional block. Its content is opaque at
// this level, so a faulty block never costs the rest of the message.
type AdditionalData struct {
	OID  OID
	Data []byte
}

// OID is a relative object identifier in dotted decimal. It names the layout
// of additional data.
type OID string

// The layouts that this package can read and write.
const (
	OIDEuroNCAP    OID = "8.1"
	OIDERAGLONASS1 OID = "1.4.1"
	OIDERAGLONASS2 OID = "1.4.2"
)

// An arc travels in groups of seven bits, all but the last marked.
const (
	arcGroupBits = 7
	arcContinues = 0x80
	// maxOIDText is more than the dotted form of any identifier that fits.
	maxOIDText = 4 * MaxBytes
)

// encode writes each arc on its own: unlike an absolute identifier, a
// relative one does not merge the first two.
func (o OID) encode() ([]byte, error) {
	if len(o) > maxOIDText {
		return nil, fmt.Errorf("%w: the oid is too long", ErrTooLong)
	}
	var encoded []byte
	for digits := range strings.SplitSeq(string(o), ".") {
		arc, ok := new(big.Int).SetString(digits, 10)
		if !ok || arc.Sign() < 0 || arc.String() != digits {
			return nil, fmt.Errorf("oid %.40q is not numbers joined by dots, such as 1.4.2", o)
		}
		for group := max(arc.BitLen()-1, 0) / arcGroupBits; group >= 0; group-- {
			var b byte
			for bit := range arcGroupBits {
				b |= byte(arc.Bit(group*arcGroupBits+bit)) << bit
			}
			if group > 0 {
				b |= arcContinues
			}
			encoded = append(encoded, b)
		}
	}
	return encoded, nil
}

func decodeOID(encoded []byte) (OID, error) {
	if len(encoded) == 0 || encoded[len(encoded)-1]&arcContinues != 0 {
		return "", errors.New("the oid is empty or ends in the middle of a number")
	}
	var arcs []string
	arc := new(big.Int)
	for _, b := range encoded {
		arc.Lsh(arc, arcGroupBits).Or(arc, big.NewInt(int64(b&^arcContinues)))
		if b&arcContinues == 0 {
			arcs = append(arcs, arc.String())
			arc.SetInt64(0)
		}
	}
	return OID(strings.Join(arcs, ".")), nil
}

func (a AdditionalData) write(w *bitWriter) {
	w.field = fieldAdditional
	oid, err := a.OID.encode()
	w.fail(err)
	w.octets(oid)
	w.octets(a.Data)
}

func readAdditional(r *bitReader) *AdditionalData {
	r.field = fieldAdditional
	oid, err := decodeOID(r.octets())
	r.fail(err)
	return &AdditionalData{OID: oid, Data: r.octets()}
}

// block finishes the encoding of a typed block.
func (w *bitWriter) block(oid OID) (*AdditionalData, error) {
	if w.err != nil {
		return nil, w.err
	}
	return &AdditionalData{OID: oid, Data: w.data}, nil
}
