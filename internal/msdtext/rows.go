// Package msdtext is the MSD as people give it and read it: pasted hex in,
// plain words out.
package msdtext

import (
	"fmt"
	"strings"

	"github.com/ecall/ecall/msd"
)

// Row is one fact about an MSD.
type Row struct {
	Label string `json:"label"`
	Value string `json:"value"`
}

// Rows are shown in order. Labels are unique.
type Rows []Row

// Describe puts a message in plain words, the most urgent first.
func Describe(m msd.Message) Rows {
	rows := Rows{
		{"Call", call(m)},
		{"Time", incidentTime(m.Timestamp)},
		{"Position", position(m)},
		{"Direction", direction(m.Direction)},
	}
	rows = append(rows, recentLocations(m)...)
	rows = append(rows,
		Row{"Vehicle", vehicle(m.VehicleType)},
		Row{"VIN", vin(m.VIN)},
		Row{"Propulsion", propulsion(m.Propulsion)},
		Row{"Occupants", occupants(m.Occupants)})
	if m.Additional != nil {
		rows = append(rows, additional(*m.Additional)...)
	}
	return append(rows, Row{"Message", identity(m)})
}

// Indented lays the rows out in two columns, each line starting with indent.
func (rows Rows) Indented(indent string) string {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Label))
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%s%-*s  %s\n", indent, width, row.Label, row.Value)
	}
	return text.String()
}

func (rows Rows) String() string { return rows.Indented("") }
