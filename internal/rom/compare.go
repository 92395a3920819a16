package rom

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/ecall/ecall/modem"
)

// importer adds the optional arrays to tables one at a time, so that an odd
// one costs only itself.
type importer struct {
	Source
	data     modem.TableData
	tables   *modem.Tables
	findings []Finding
}

func (i *importer) report(array string, verdict Verdict, format string, args ...any) {
	i.findings = append(i.findings, Finding{array, verdict, fmt.Sprintf(format, args...)})
}

// usable reports an array's error, if it has one.
func (i *importer) usable(array string, err error) bool {
	switch {
	case errors.Is(err, errAbsent):
		i.report(array, Absent, "ours is used, unchecked")
	case err != nil:
		i.report(array, Unusable, "%v; ours is used, unchecked", err)
	}
	return err == nil
}

func (i *importer) optional(array string, length int) ([]int16, bool) {
	values, err := i.int16s(array)
	if err == nil && len(values) != length {
		err = fmt.Errorf("has %d entries, not %d", len(values), length)
	}
	return values, i.usable(array, err)
}

func (i *importer) adopt(array string, data modem.TableData) bool {
	tables, err := modem.NewTables(data)
	if err == nil {
		i.data, i.tables = data, tables
	}
	return i.usable(array, err)
}

func (i *importer) takeWaveform(s slot) {
	ours := *s.in(new(modem.GeneratedData()))
	theirs, ok := i.optional(s.array, len(ours))
	data := i.data
	*s.in(&data) = theirs
	if !ok || !i.adopt(s.array, data) {
		return
	}
	differing, most := 0, 0
	for n := range ours {
		if gap := int(ours[n]) - int(theirs[n]); gap != 0 {
			differing, most = differing+1, max(most, gap, -gap)
		}
	}
	if differing == 0 {
		i.report(s.array, Agrees, "")
	} else {
		i.report(s.array, Differs, "in %d of %d samples, by up to %d; the file's is used", differing, len(ours), most)
	}
}

// takePolynomial reads the coefficients in whichever order is nearer to ours,
// for the file does not say.
func (i *importer) takePolynomial() {
	const array = "crcPolynomial"
	ours := modem.GeneratedData().CRCPolynomial
	coefficients, ok := i.optional(array, bits.Len32(ours))
	if !ok {
		return
	}
	if slices.Min(coefficients) < 0 || slices.Max(coefficients) != 1 {
		i.usable(array, errors.New("its coefficients are not a mix of 0 and 1"))
		return
	}
	var highFirst, lowFirst uint32
	for n, coefficient := range coefficients {
		highFirst = highFirst<<1 | uint32(coefficient)
		lowFirst |= uint32(coefficient) << n
	}
	data, order := i.data, "highest"
	if data.CRCPolynomial = highFirst; bits.OnesCount32(lowFirst^ours) < bits.OnesCount32(highFirst^ours) {
		data.CRCPolynomial, order = lowFirst, "lowest"
	}
	switch {
	case !i.adopt(array, data):
	case data.CRCPolynomial == ours:
		i.report(array, Agrees, "%s coefficient first", order)
	default:
		i.report(array, Differs, "%#x, guessing %s coefficient first, against our %#x; the file's is used", data.CRCPolynomial, order, ours)
	}
}
