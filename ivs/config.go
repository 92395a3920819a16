package ivs

import (
	"cmp"
	"slices"
	"time"

	"github.com/ecall/ecall/msd"
)

// Config is what a [Machine] knows of its vehicle and its rules. A zero field
// takes its default, and the zero Config cannot place an emergency call.
type Config struct {
	// Live allows emergency calls. Without it every trigger keeps its rules
	// but becomes an ordinary call to TestNumber, with the MSD's test bit set.
	Live bool
	// TestNumber takes the place of the USIM's test number.
	TestNumber Number
	// Bearers are tried in this order. The default is Circuit alone.
	Bearers   []Bearer
	Vehicle   Vehicle
	Timers    Timers
	Redial    Redial
	ECallOnly ECallOnly
	// Withhold hides identity and position in calls by number or service. An
	// eCall exists to send them, so it is not affected.
	Withhold bool
}

// Vehicle is the part of the MSD that never changes.
type Vehicle struct {
	MSDVersion msd.Version
	VIN        msd.VIN
	Type       msd.VehicleType
	Propulsion msd.Propulsion
}

// Timers are those of EN 16062 annex A, with the 2015 edition's defaults.
type Timers struct {
	T1  time.Duration // cancel window of a manual eCall; none by default
	T2  time.Duration // clear-down fall-back
	T3  time.Duration // longest initiation signal
	T5  time.Duration // wait for the PSAP's request
	T6  time.Duration // wait for the application-layer ACK
	T7  time.Duration // longest MSD transmission
	T9  time.Duration // call-back period
	T10 time.Duration // an eCall-only unit's longest stay on the network
	// IgnitionGrace is how long after the ignition goes off a crash still
	// counts, since the crash itself may cut the ignition first.
	IgnitionGrace time.Duration
}

// Redial says how a failed or dropped emergency call is repeated.
type Redial struct {
	// Gaps are the waits before the first, second... repeat; the last one
	// serves for the rest. The default is that of TS 22.001 annex E.
	Gaps []time.Duration
	// Repeats is the most repeats of a call that does not connect.
	Repeats int
	// AfterDrop is how long after a drop repeats may start. Later ones would
	// keep the line busy when the PSAP calls back.
	AfterDrop time.Duration
}

// ECallOnly says whether the unit stays off the network between calls.
type ECallOnly uint8

// The choices.
const (
	ECallOnlyFromSIM ECallOnly = iota
	ECallOnlyAlways
	ECallOnlyNever
)

var eCallOnlyNames = names[ECallOnly]{"sim", "always", "never"}

func (e ECallOnly) String() string { return eCallOnlyNames.of(e) }

// UnmarshalText reads "sim", "always" or "never".
func (e *ECallOnly) UnmarshalText(text []byte) error {
	return eCallOnlyNames.parse(e, "eCall-only choice", text)
}

// WithDefaults returns c with each zero field set to its default.
func (c Config) WithDefaults() Config {
	t := &c.Timers
	t.T2 = cmp.Or(t.T2, time.Hour)
	t.T3 = cmp.Or(t.T3, 2*time.Second)
	t.T5 = cmp.Or(t.T5, 5*time.Second)
	t.T6 = cmp.Or(t.T6, 5*time.Second)
	t.T7 = cmp.Or(t.T7, 20*time.Second)
	t.T9 = cmp.Or(t.T9, time.Hour)
	t.T10 = cmp.Or(t.T10, 12*time.Hour)
	t.IgnitionGrace = cmp.Or(t.IgnitionGrace, 10*time.Second)

	c.Redial.Repeats = cmp.Or(c.Redial.Repeats, 10)
	c.Redial.AfterDrop = cmp.Or(c.Redial.AfterDrop, 2*time.Minute)
	if c.Redial.Gaps = slices.Clone(c.Redial.Gaps); len(c.Redial.Gaps) == 0 {
		c.Redial.Gaps = []time.Duration{5 * time.Second, time.Minute, time.Minute, time.Minute, 3 * time.Minute}
	}
	if c.Bearers = slices.Clone(c.Bearers); len(c.Bearers) == 0 {
		c.Bearers = []Bearer{Circuit}
	}
	return c
}
