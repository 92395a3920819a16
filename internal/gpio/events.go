package gpio

import "time"

// Event is something that the daemon should act on.
type Event string

// The events.
const (
	// Crash comes once for each deployment.
	Crash Event = "crash"
	// ButtonHeld comes while the button is still down, once for each press.
	ButtonHeld Event = "button held"
	// ButtonPressed comes at the end of a press that was too short to be ButtonHeld.
	ButtonPressed Event = "button pressed"
	IgnitionOn    Event = "ignition on"
	IgnitionOff   Event = "ignition off"
)

// Part is what a line is wired to.
type Part string

// The parts.
const (
	Airbag     Part = "airbag"
	Button     Part = "button"
	Ignition   Part = "ignition"
	StatusLamp Part = "status_lamp"
	FaultLamp  Part = "fault_lamp"
)

// Callbacks are called one at a time, and must not block. All are needed.
type Callbacks struct {
	Event func(Event)
	// Health gets an error to raise a fault of a fitted part, and nil to clear it.
	Health func(Part, error)
	// Remember gets what to save for the next start. It follows the Crash that it
	// records, and repeats now and then while the age of the save matters.
	Remember func(Memory)
}

// Memory is what one run of the daemon tells the next.
type Memory struct {
	Airbag      AirbagState `json:"airbag,omitempty"`
	IgnitionOff bool        `json:"ignition_off,omitempty"`
}

// AirbagState is what is known of the crash line. The zero value is nothing.
type AirbagState string

const (
	// armed means that the line was seen at rest, so a deployment is new.
	armed AirbagState = "armed"
	// spent means that the line has signalled, and has not rested since.
	spent AirbagState = "spent"
)

// Previous is the Memory of the last run. The zero value is a first start.
type Previous struct {
	Memory
	// Age is the time since it was saved; unless AgeKnown, a lower bound.
	Age      time.Duration
	AgeKnown bool
}
