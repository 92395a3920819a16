package ivs

import (
	"time"

	"github.com/ecall/ecall/msd"
)

// Trigger asks for a call. For a dialled number use [Ordinary]: the machine
// makes it [Emergency] if the number is an emergency number.
type Trigger struct {
	Kind     Kind
	Number   Number
	Services Services
	// Occupants, if known, outranks the observed count.
	Occupants *uint8
	// Additional describes the crash.
	Additional *msd.AdditionalData
}

// Cancel withdraws a manual eCall during T1, or ends a call that is no emergency.
type Cancel struct{}

// Ignition reports the ignition. Until the first report it counts as on.
type Ignition struct{ On bool }

// Observed is the latest that the vehicle knows of itself. Each replaces the
// one before, so the machine never holds more than three positions.
type Observed struct {
	// UTC is the time of day at this event, or zero if it is not known.
	UTC       time.Time
	Position  msd.Position
	Trusted   bool
	Direction msd.Direction
	Recent    []msd.Delta
	Occupants *uint8
}

// Tick tells the machine that time has passed.
type Tick struct{}

// OpenAudio joins a connected call to the modem, with the cabin still muted.
type OpenAudio struct{ Call CallID }

// CloseAudio ends the audio of a call.
type CloseAudio struct{ Call CallID }

// Speech joins or parts the cabin's microphone and loudspeaker.
type Speech struct{ On bool }

// Initiate starts the in-band initiation signal (push). A [ModuleModem] gets it
// only in a call that was taken over; a bearer pushes in those that it dials.
type Initiate struct {
	Call CallID
	Via  Transport
}

func (Trigger) event()  {}
func (Cancel) event()   {}
func (Ignition) event() {}
func (Observed) event() {}
func (Tick) event()     {}

func (OpenAudio) action()  {}
func (CloseAudio) action() {}
func (Speech) action()     {}
func (Initiate) action()   {}
