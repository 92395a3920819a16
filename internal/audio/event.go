package audio

// Tag is the caller's name for a call.
type Tag uint64

// EventKind says what became of a transfer.
type EventKind string

// The kinds of Event.
const (
	MSDRequested   EventKind = "MSD requested"
	LinkACK        EventKind = "link-layer ACK"
	HigherLayerACK EventKind = "higher-layer ACK"
	TransferFailed EventKind = "transfer failed"
)

// Event is news from the in-band modem.
type Event struct {
	Tag   Tag // as given to Attach
	Kind  EventKind
	Value uint8 // the four bits of a HigherLayerACK
	Err   error // the cause of TransferFailed
}
