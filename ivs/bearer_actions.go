package ivs

// Dial asks a bearer to place a call. The bearer answers with exactly one
// [Ended] in the end, even if it could not dial at all.
type Dial struct {
	Call CallID
	Kind Kind
	// Number is empty for an eCall and for an emergency call by service.
	Number   Number
	Services Services
	// Withhold hides the caller's identity and position.
	Withhold bool
	// MSD is for a transport that needs it before the call. It is nil if the
	// call carries none or none could be built.
	MSD []byte
	// Location is for a bearer that conveys it beside the MSD.
	Location Coordinates
}

// Coordinates is a WGS84 position in degrees.
type Coordinates struct {
	Known               bool
	Latitude, Longitude float64
}

// Answer asks a bearer to accept the call that it reported as [Incoming].
type Answer struct {
	Call CallID
	// MSD is for a transport that must hold one before the PSAP asks.
	MSD []byte
}

// HangUp asks a bearer to end, abandon or decline a call. A [Dial] may follow
// at once; the bearer keeps the order.
type HangUp struct{ Call CallID }

// SendMSD answers [MSDRequested]. A nil MSD means that there is none to give.
// A [ModuleModem] also gets one between requests, to hold for the next.
type SendMSD struct {
	Call CallID
	Via  Transport
	MSD  []byte
}

// StopSending ends the initiation signal or the MSD on its way.
type StopSending struct {
	Call CallID
	Via  Transport
}

// Standby tells the bearers how to rest between calls. Until the first one
// they leave the registration as they found it.
type Standby struct {
	// Register is false for an eCall-only unit at rest: off the network, with
	// the radio still on. A [Dial] never waits for it.
	Register bool
	// CallBack is true during T9, when incoming calls must not be missed.
	CallBack bool
}

func (Dial) action()        {}
func (Answer) action()      {}
func (HangUp) action()      {}
func (SendMSD) action()     {}
func (StopSending) action() {}
func (Standby) action()     {}
