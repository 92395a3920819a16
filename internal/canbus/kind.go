package canbus

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/ecall/ecall/msd"
)

// kind is the type of a signal's value. All are carried as a float64.
type kind int

const (
	number kind = iota
	flag
	location
)

var flagNames = map[string]float64{"on": 1, "true": 1, "yes": 1, "1": 1, "off": 0, "false": 0, "no": 0, "0": 0}

// parse reads one of a signal's Values.
func (k kind) parse(name string) (float64, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch {
	case name == "unknown":
		return math.NaN(), nil
	case k == location:
		side, err := msd.ParseImpactLocation(name)
		return float64(side), err
	case k == flag:
		if value, ok := flagNames[name]; ok {
			return value, nil
		}
		return math.NaN(), fmt.Errorf(`%q is not "on", "off" or "unknown"`, name)
	}
	if value, err := strconv.ParseFloat(name, 64); err == nil && finite(value) {
		return value, nil
	}
	return math.NaN(), fmt.Errorf(`%q is not a number or "unknown"`, name)
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
