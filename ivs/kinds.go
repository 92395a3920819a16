package ivs

import "fmt"

// Kind is the sort of call that a trigger asks for.
type Kind uint8

// The kinds of call. The zero Kind is no call at all, so that a forgotten
// field can never dial.
const (
	Manual          Kind = iota + 1 // eCall from the red button (MIeC)
	Automatic                       // eCall from the crash sensor (AIeC)
	Test                            // ordinary call whose MSD has the test bit set
	Reconfiguration                 // ordinary call to the operator, with no MSD
	Emergency                       // emergency call by number or service, with no MSD
	Ordinary                        // any other voice call
)

var kindNames = names[Kind]{"none", "manual", "automatic", "test", "reconfiguration", "emergency", "ordinary"}

func (k Kind) String() string { return kindNames.of(k) }

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error { return kindNames.parse(k, "call kind", text) }

// IsEmergency reports whether a call of this kind reaches an emergency centre.
func (k Kind) IsEmergency() bool { return k == Manual || k == Automatic || k == Emergency }

// CarriesMSD reports whether a call of this kind sends an MSD.
func (k Kind) CarriesMSD() bool { return k == Manual || k == Automatic || k == Test }

// Bearer is a way of placing calls.
type Bearer uint8

// The bearers.
const (
	Circuit Bearer = iota // a cellular module's voice call
	Packet                // SIP and RTP (NG-eCall)
)

var bearerNames = names[Bearer]{"cellular", "ims"}

func (b Bearer) String() string { return bearerNames.of(b) }

// MarshalText returns the bearer's name.
func (b Bearer) MarshalText() ([]byte, error) { return []byte(b.String()), nil }

// UnmarshalText reads a bearer's name.
func (b *Bearer) UnmarshalText(text []byte) error { return bearerNames.parse(b, "bearer", text) }

// CallID names one call attempt, so that late news of an old call is never
// taken for news of the current one. The machine numbers the calls it dials;
// a bearer numbers those it discovers. Serials start at 1.
type CallID struct {
	Bearer     Bearer
	Discovered bool // an incoming call, or one found already up
	Serial     uint32
}

func (c CallID) String() string {
	if c.Discovered {
		return fmt.Sprintf("%s-in-%d", c.Bearer, c.Serial)
	}
	return fmt.Sprintf("%s-%d", c.Bearer, c.Serial)
}

// Transport is what carries an MSD to the PSAP.
type Transport uint8

// The transports.
const (
	InBand      Transport = iota // the host's own modem, over the call's audio
	ModuleModem                  // the cellular module's built-in modem
	Signalling                   // a body part of a SIP message
)

var transportNames = names[Transport]{"in-band", "module", "sip"}

func (t Transport) String() string { return transportNames.of(t) }

// MarshalText returns the transport's name.
func (t Transport) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads a transport's name.
func (t *Transport) UnmarshalText(text []byte) error {
	return transportNames.parse(t, "transport", text)
}

// Cause is why a call ended.
type Cause uint8

// The causes. A bearer that cannot tell a release from a drop says Dropped.
const (
	Dropped     Cause = iota // lost: radio, transport or a module reboot
	Released                 // cleared normally by either end
	Busy                     // the far end was busy or declined
	Refused                  // the module or network would not place the call
	Unreachable              // no response at all
	Forbidden                // the bearer's own guard stopped an emergency dial
)

var causeNames = names[Cause]{"dropped", "released", "busy", "refused", "unreachable", "forbidden"}

func (c Cause) String() string { return causeNames.of(c) }

// Ack is the four bits of an application-layer acknowledgement (AL-ACK).
type Ack uint8

// The values that EN 16062 defines. Their bit positions are from memory and
// have not been checked against a real PSAP.
const (
	AckPositive  Ack = 0x0
	AckClearDown Ack = 0x2

	ackLaterFormat Ack = 0x1
)

// known is false for a format that we cannot read, which must never hang up.
func (a Ack) known() bool { return a&ackLaterFormat == 0 }

func (a Ack) clearsDown() bool { return a.known() && a&AckClearDown != 0 }
