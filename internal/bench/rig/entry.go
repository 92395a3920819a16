package rig

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/msd"
)

// Source is the part of the rig that saw something.
type Source string

// The sources.
const (
	Vehicle Source = "vehicle" // what was done to the car, and its lamps
	Cabin   Source = "cabin"   // what the occupants hear
	Daemon  Source = "daemon"  // its events, as ecall events shows them
	Module  Source = "module"
	Network Source = "network"
	PSAP    Source = "psap"
	Modem   Source = "modem" // the PSAP's in-band modem
	AT      Source = "at"
	SIP     Source = "sip"
)

// Entry is one line of the rig's timeline.
type Entry struct {
	// At is the time since the rig started.
	At     time.Duration
	Source Source
	// Name and Fields are for programs, and Text says the same to people.
	Name   string
	Fields Fields
	Text   string
	// MSD is set, with Bytes, for one that the PSAP received and could read.
	MSD   *msd.Message
	Bytes []byte
}

// Fields are an entry's details, by name.
type Fields map[string]string

// String is safe for a terminal.
func (e Entry) String() string {
	return textfile.Printable(fmt.Sprintf("%8.3f s  %-8s %s", e.At.Seconds(), e.Source, e.Text))
}

// YesNo spells a truth as fields do.
func YesNo(value bool) string {
	if value {
		return "yes"
	}
	return "no"
}

func decimal(value float64, places int) string { return strconv.FormatFloat(value, 'f', places, 64) }

// slug makes a name of words.
func slug(words string) string { return strings.ReplaceAll(strings.ToLower(words), " ", "-") }
