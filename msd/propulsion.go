package msd

import (
	"encoding/json"
	"fmt"
	"strings"
)

// Propulsion is the set of energy stores on board. Empty means unknown.
type Propulsion uint8

// The energy stores. OtherPropulsion does not exist in version 1.
const (
	Gasoline Propulsion = 1 << iota
	Diesel
	CNG
	LPG
	Electric
	Hydrogen
	OtherPropulsion
)

var propulsionNames = names{"gasoline", "diesel", "cng", "lpg", "electric", "hydrogen", "other"}

// ParsePropulsion joins the named stores, in any letter case, into a set.
func ParsePropulsion(names ...string) (Propulsion, error) {
	var set Propulsion
	for _, name := range names {
		index, err := propulsionNames.find(name)
		if err != nil {
			return 0, err
		}
		set |= 1 << index
	}
	return set, nil
}

// Names lists the stores in the set, in wire order.
func (p Propulsion) Names() []string {
	list := []string{}
	for index := range uint8(8) {
		if p&(1<<index) != 0 {
			list = append(list, propulsionNames.of(index))
		}
	}
	return list
}

func (p Propulsion) String() string {
	if p == 0 {
		return "unknown"
	}
	return strings.Join(p.Names(), ", ")
}

// MarshalJSON writes a list of names.
func (p Propulsion) MarshalJSON() ([]byte, error) { return json.Marshal(p.Names()) }

// UnmarshalJSON reads a list of names.
func (p *Propulsion) UnmarshalJSON(data []byte) error {
	var list []string
	if err := decodeValue(data, &list); err != nil {
		return err
	}
	set, err := ParsePropulsion(list...)
	if err == nil {
		*p = set
	}
	return err
}

func propulsionCount(v Version) int {
	if v == Version1 {
		return len(propulsionNames) - 1
	}
	return len(propulsionNames)
}

func (p Propulsion) write(w *bitWriter, v Version) {
	w.field = fieldPropulsion
	count := propulsionCount(v)
	if beyond := p >> count << count; beyond != 0 {
		w.fail(fmt.Errorf("%q does not exist in version %d", beyond, v))
	}
	flags := map[uint8]bool{}
	for index := range uint8(count) {
		if p&(1<<index) != 0 {
			flags[index] = true
		}
	}
	w.noExtension()
	writeFlags(w, flags, count)
}

func readPropulsion(r *bitReader, v Version) Propulsion {
	r.field = fieldPropulsion
	extended := r.flag()
	var set Propulsion
	// Many units send their false flags too: being present is not being true.
	for index, onBoard := range readFlags[uint8](r, propulsionCount(v)) {
		if onBoard {
			set |= 1 << index
		}
	}
	if extended {
		r.skipExtensions()
	}
	return set
}
