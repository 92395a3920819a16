package ivs

// Ready says whether a bearer can take a [Dial]. It is about the device, not
// the network: an emergency call is tried with no SIM and no registration.
// Before it says true, a bearer reports any call that it [Found].
type Ready struct {
	Bearer Bearer
	Ready  bool
}

// SIMState is what the module says of its card.
type SIMState uint8

// The states of a card.
const (
	SIMUnknown SIMState = iota
	SIMReady
	SIMLocked
	SIMAbsent
)

var simNames = names[SIMState]{"unknown", "ready", "locked", "absent"}

func (s SIMState) String() string { return simNames.of(s) }

// Subscription is what the card holds. It comes again whenever that changes.
type Subscription struct {
	SIM                   SIMState
	ECallOnly             bool
	TestNumber            Number
	ReconfigurationNumber Number
	EmergencyNumbers      []EmergencyNumber // EF_ECC
}

// Network is what the module knows of the network. It comes again whenever
// that changes.
type Network struct {
	// Registered is true if an ordinary voice call can be made.
	Registered bool
	// Country is the mobile country code, or 0 if it is not known.
	Country uint16
}

// NetworkNumbers is the list of emergency numbers that a network sent. It
// holds until the unit enters another country (TS 22.101 10.1.1).
type NetworkNumbers struct {
	Country uint16
	Numbers []EmergencyNumber
}

// Dialling says that the bearer has taken a [Dial] and set-up is under way.
type Dialling struct {
	Call CallID
	// Unflagged is true if the module refused the eCall flag or the service
	// category, and a plain emergency call was placed instead.
	Unflagged bool
}

// Connected says that the call has been answered and audio can flow.
type Connected struct {
	Call CallID
	// Via is the transport to use. For an MSD that the PSAP confirmed during
	// set-up, [Acknowledged] comes first and Via is Signalling.
	Via Transport
}

// Incoming says that a call is ringing. It comes once for each call.
type Incoming struct{ Call CallID }

// Found says that a call which the bearer did not place was already up, or
// being set up, when it opened its device. [Connected] follows once the call
// is answered, at once if it already is.
type Found struct{ Call CallID }

// Ended says that a call is over, or never began.
type Ended struct {
	Call  CallID
	Cause Cause
}

// MSDRequested says that the PSAP asked for the MSD (SEND MSD, or START).
type MSDRequested struct {
	Call CallID
	Via  Transport
}

// MSDReceived says that the MSD reached the PSAP's equipment: the link-layer
// ACK, or a 200 to a SIP INFO.
type MSDReceived struct {
	Call CallID
	Via  Transport
}

// Acknowledged is the PSAP's confirmation: the application-layer ACK.
type Acknowledged struct {
	Call  CallID
	Via   Transport
	Value Ack
}

// TransportFailed says that a transport gave up on the transfer in hand.
type TransportFailed struct {
	Call CallID
	Via  Transport
}

func (Ready) event()           {}
func (Subscription) event()    {}
func (Network) event()         {}
func (NetworkNumbers) event()  {}
func (Dialling) event()        {}
func (Connected) event()       {}
func (Incoming) event()        {}
func (Found) event()           {}
func (Ended) event()           {}
func (MSDRequested) event()    {}
func (MSDReceived) event()     {}
func (Acknowledged) event()    {}
func (TransportFailed) event() {}
