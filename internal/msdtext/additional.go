package msdtext

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ecall/ecall/msd"
)

func additional(a msd.AdditionalData) Rows {
	var (
		layout  string
		details Rows
		err     error
	)
	switch a.OID {
	case msd.OIDEuroNCAP:
		layout = "Euro NCAP"
		details, err = euroNCAP(a)
	case msd.OIDERAGLONASS1, msd.OIDERAGLONASS2:
		layout = "ERA-GLONASS"
		details, err = eraGLONASS(a)
	default:
		layout = "unknown layout"
	}
	value := fmt.Sprintf("%s (%s), %d bytes", layout, a.OID, len(a.Data))
	if len(details) == 0 && len(a.Data) > 0 {
		value += fmt.Sprintf(": %X", a.Data)
	}
	if err != nil {
		value += fmt.Sprintf(" (unreadable: %v)", err)
	}
	return append(Rows{{"Additional data", value}}, details...)
}

func euroNCAP(a msd.AdditionalData) (Rows, error) {
	block, err := a.EuroNCAP()
	if err != nil {
		return nil, err
	}
	rollover := "not reported"
	if block.Rollover != nil {
		rollover = map[bool]string{true: "yes", false: "no"}[*block.Rollover]
	}
	return Rows{
		{"Impact", strings.Replace(block.Impact.String(), "-side", " side", 1)},
		{"Rollover", rollover},
		{"Delta-V", fmt.Sprintf("%d km/h lengthways, %d km/h sideways (measured up to %d)", block.DeltaVX, block.DeltaVY, block.RangeLimit)},
	}, nil
}

func eraGLONASS(a msd.AdditionalData) (Rows, error) {
	block, err := a.ERAGLONASS()
	if err != nil {
		return nil, err
	}
	var rows Rows
	if block.Severity != nil {
		rows = append(rows, Row{"Crash severity", fmt.Sprintf("%.2f (ASI15)", float64(*block.Severity)/100)})
	}
	if block.Crash != nil {
		rows = append(rows, Row{"Crash", raised(block.Crash)})
	}
	if block.Faults != nil {
		rows = append(rows, Row{"Unit faults", raised(block.Faults)})
	}
	if block.PZ90 {
		rows = append(rows, Row{"Coordinates", "PZ-90, not WGS84"})
	}
	return rows, nil
}

func raised[K msd.ERACrash | msd.ERAFault](flags map[K]bool) string {
	var names []string
	for _, key := range slices.Sorted(maps.Keys(flags)) {
		if flags[key] {
			names = append(names, fmt.Sprint(key))
		}
	}
	if len(names) == 0 {
		return "none reported"
	}
	return strings.Join(names, ", ")
}
