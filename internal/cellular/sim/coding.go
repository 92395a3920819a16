package sim

import (
	"encoding/binary"

	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

const (
	unused              = 0xff
	emergencyCodeLength = 3
)

// layout is the shape of a file. A file of plain bytes has no record length.
type layout struct {
	usim               bool
	size, recordLength int
}

func (l layout) records() int {
	const mostRecords = 254
	if l.recordLength == 0 {
		return 0
	}
	return min(l.size/l.recordLength, mostRecords)
}

// parseLayout reads the file control parameters of a USIM (TS 102 221 11.1.1)
// or the response of a 2G SIM (TS 51.011 9.2.1).
func parseLayout(data []byte) (layout, error) {
	const (
		tagTemplate, tagSize, tagDescriptor = 0x62, 0x80, 0x82
		longLength                          = 0x81
		simStructure, simRecordLength       = 13, 14
	)
	if len(data) > 2 && data[0] == tagTemplate {
		l := layout{usim: true}
		rest := data[2:]
		if data[1] == longLength {
			rest = rest[1:]
		}
		for len(rest) >= 2 && len(rest) >= 2+int(rest[1]) {
			tag, value := rest[0], rest[2:2+int(rest[1])]
			switch {
			case tag == tagSize && len(value) >= 2:
				l.size = int(binary.BigEndian.Uint16(value[len(value)-2:]))
			case tag == tagDescriptor && len(value) >= 4:
				l.recordLength = int(value[3])
			}
			rest = rest[2+len(value):]
		}
		return l, nil
	}
	if len(data) <= simStructure {
		return layout{}, reply.ErrUnreadable
	}
	l := layout{size: int(binary.BigEndian.Uint16(data[2:]))}
	if data[simStructure] != 0 && len(data) > simRecordLength {
		l.recordLength = int(data[simRecordLength])
	}
	return l, nil
}

// serviceTable has one bit for each service, numbered from 1.
type serviceTable []byte

func (t serviceTable) has(service int) bool {
	i := (service - 1) / 8
	return i < len(t) && t[i]&(1<<((service-1)%8)) != 0
}

// digits reads BCD, low half first. It is empty if any digit is not decimal.
func digits(bcd []byte) string {
	const filler = 0xf
	var text []byte
	for i := range 2 * len(bcd) {
		digit := bcd[i/2] >> (4 * (i % 2)) & 0xf
		if digit == filler {
			break
		}
		if digit > 9 {
			return ""
		}
		text = append(text, '0'+digit)
	}
	return string(text)
}

// diallingNumber reads a phone-book record. An unused one gives "".
func diallingNumber(record []byte) ivs.Number {
	const (
		afterName, longest      = 14, 11
		typeMask, international = 0x70, 0x10
	)
	if len(record) < afterName {
		return ""
	}
	entry := record[len(record)-afterName:]
	length := int(entry[0])
	if length < 2 || length > longest {
		return ""
	}
	number := ivs.Number(digits(entry[2 : 1+length]))
	if entry[1]&typeMask == international {
		return "+" + number
	}
	return number
}
