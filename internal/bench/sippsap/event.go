package sippsap

import (
	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// Event is something that the PSAP saw: one of the types below. Their strings
// are safe to print.
type Event interface{ psapEvent() }

// Registered says that a vehicle registered or, with no Seconds, left.
type Registered struct {
	Identity string
	Seconds  int
}

// Invited describes a call as it arrives, whatever then becomes of it.
type Invited struct {
	// Target is the Request-URI: a service URN or a SIP address.
	Target    string
	From      string
	Transport sipua.Transport
	// Private is true if the caller asked for its identity to be withheld.
	Private  bool
	Location *body.Location
	// CanResend is true if the vehicle lists sending the MSD as a capability.
	CanResend bool
}

// MSDReceived is an MSD that came by SIP. That of an INVITE is reported after
// Invited, and only if the PSAP confirms it.
type MSDReceived struct {
	MSD    []byte
	Resent bool
}

// Connected says that a call has been answered, by either end.
type Connected struct {
	CallBack bool
	// Confirmed is true if the answer confirmed the MSD.
	Confirmed bool
}

// ActionRefused says that the vehicle would not do what it was asked.
type ActionRefused struct{ Action, Reason string }

// Responded is the vehicle's final response to what the operator sent. Status
// is 0 if none came.
type Responded struct {
	// To is "request", "call-back", or the name of a [Flaw].
	To     string
	Status int
}

// MediaEvent is news of a medium: its state, or text or a file received.
type MediaEvent struct{ Event media.Event }

// VideoReceived says how much H.264 has come: with the first bytes, and then
// at most once a second.
type VideoReceived struct{ Bytes int64 }

// Ended says that a call or an attempt at one is over.
type Ended struct{ Reason Ending }

// Ending is why a call ended.
type Ending string

// The endings.
const (
	ByOperator Ending = "operator"
	ByVehicle  Ending = "vehicle" // BYE or CANCEL
	Declined   Ending = "declined"
	Replaced   Ending = "replaced"
	Lost       Ending = "lost"
)

func (Registered) psapEvent()    {}
func (Invited) psapEvent()       {}
func (MSDReceived) psapEvent()   {}
func (Connected) psapEvent()     {}
func (ActionRefused) psapEvent() {}
func (Responded) psapEvent()     {}
func (MediaEvent) psapEvent()    {}
func (VideoReceived) psapEvent() {}
func (Ended) psapEvent()         {}
