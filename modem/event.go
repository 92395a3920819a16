package modem

import "strconv"

// Mode is the uplink's modulation.
type Mode uint8

// A transfer begins in Fast mode. Robust symbols are twice as long.
const (
	Fast Mode = iota
	Robust
)

func (m Mode) String() string { return nameOf(m, "fast", "robust") }

// Message is a kind of signal that begins with a sync frame.
type Message uint8

// The control messages are in the order of their code words.
const (
	NoMessage             Message = iota
	MessageStart                  // the PSAP asks for the MSD
	MessageNACK                   // the PSAP is receiving and needs more
	MessageACK                    // the link-layer ACK: the CRC was right
	MessageSend                   // the IVS asks to be asked
	MessageHigherLayerACK         // four bits from the PSAP's application
	MessageMSD                    // an uplink transmission that decoded
	MessageUndecoded              // an uplink transmission that did not
)

func (m Message) String() string {
	return nameOf(m, "none", "start", "nack", "ack", "send", "hlack", "msd", "undecoded")
}

// EventKind says what an end of the modem has to report.
type EventKind uint8

// The events of both ends.
const (
	// EventNone is what most frames give.
	EventNone EventKind = iota

	// EventStart tells the IVS that the PSAP asks for the MSD: call [IVS.Send].
	EventStart
	// EventLinkACK tells the IVS that the MSD arrived. It has stopped sending.
	EventLinkACK
	// EventHigherLayerACK gives the IVS a Value, once for a run of equal
	// messages. It has stopped sending.
	EventHigherLayerACK
	// EventRestart means that the IVS has begun the transmission anew, in Mode.
	EventRestart
	// EventLockLost means that the other end's signal went missing during a
	// transfer. The IVS goes on sending; the PSAP asks again.
	EventLockLost

	// EventSend means that the PSAP has heard the IVS ask to be asked.
	EventSend
	// EventSync means that the PSAP has found a transmission, in Mode.
	EventSync
	// EventMSD means that [PSAP.MSD] has a new MSD, which came in Mode.
	EventMSD
	// EventUndecoded means that all versions came in vain. The PSAP asks again.
	EventUndecoded
	// EventUnanswered means that the PSAP has sent its last START in vain.
	EventUnanswered
)

func (k EventKind) String() string {
	return nameOf(k, "none", "start", "link-layer ACK", "higher-layer ACK", "restart", "lock lost",
		"send", "sync", "msd", "undecoded", "unanswered")
}

// Event is what one frame brought about. The zero value is nothing.
type Event struct {
	Kind  EventKind
	Value uint8 // of a higher-layer ACK: 0 to 15
	Mode  Mode
}

func nameOf[T ~uint8](value T, names ...string) string {
	if int(value) < len(names) {
		return names[value]
	}
	return strconv.Itoa(int(value))
}
