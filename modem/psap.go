package modem

import "cmp"

// PSAPConfig adjusts the answering point's end. The zero value has the
// reference modem's counts, and confirms each MSD with a higher-layer ACK of 0.
type PSAPConfig struct {
	// IgnoreSend leaves it to [PSAP.Request] to ask for the MSD.
	IgnoreSend bool
	// SkipLinkACK sends no link-layer ACK.
	SkipLinkACK bool
	// NoHigherLayerACK leaves higher-layer ACKs to [PSAP.Acknowledge].
	NoHigherLayerACK bool
	// ACKValue is the higher-layer ACK that follows an MSD: its low four bits.
	ACKValue uint8

	// Counts of messages. Zero or less means the reference's.
	Sends           int // heard before it asks: 2
	Starts          int // sent before it gives up: 500
	LinkACKs        int // 5
	HigherLayerACKs int // 5
}

// answerSamples is how long the PSAP listens after its last START began.
const answerSamples = 5 * messageSamples

type psapState uint8

const (
	psapIdle psapState = iota // but for any ACKs that it still owes
	psapAsking
	psapReceiving
)

// PSAP is the answering point's end of the modem.
type PSAP struct {
	tables *Tables
	config PSAPConfig

	listener listener
	sends    messageRun
	receiver *uplinkReceiver
	msd      [MSDBytes]byte

	state                        psapState
	starts, linkACKs, higherACKs int // yet to begin
	value                        uint8
	answerDue                    int64
	sender                       controlSender
}

// NewPSAP returns a silent PSAP that listens for SEND.
func NewPSAP(tables *Tables, config PSAPConfig) *PSAP {
	config.Sends = cmp.Or(max(config.Sends, 0), triggeringSends)
	config.Starts = cmp.Or(max(config.Starts, 0), referenceStarts)
	config.LinkACKs = cmp.Or(max(config.LinkACKs, 0), referenceLinkACKs)
	config.HigherLayerACKs = cmp.Or(max(config.HigherLayerACKs, 0), referenceHigherACKs)
	return &PSAP{tables: tables, config: config, receiver: newUplinkReceiver(tables)}
}

// MSD returns the MSD of the latest [EventMSD], with its padding.
func (m *PSAP) MSD() [MSDBytes]byte { return m.msd }

// Request asks for the MSD, after any ACKs that are still to be sent. During a
// transfer it does nothing.
func (m *PSAP) Request() {
	if m.state != psapReceiving {
		m.ask()
	}
}

// Acknowledge sends higher-layer ACKs with the low four bits of value, after
// any link-layer ACKs that are still to be sent. It replaces a request, a
// transfer or an earlier value.
func (m *PSAP) Acknowledge(value uint8) {
	m.rest()
	m.higherACKs, m.value = m.config.HigherLayerACKs, value&15
}

// Stop falls silent at once and abandons any transfer. The PSAP goes on listening.
func (m *PSAP) Stop() {
	m.rest()
	m.linkACKs, m.higherACKs, m.sender = 0, 0, controlSender{}
}

// Transmitting reports whether the modem needs the downlink: the latest frame
// was part of a message, or the next will be.
func (m *PSAP) Transmitting() bool {
	return m.sender.current.message != NoMessage || m.state == psapReceiving || m.starts+m.linkACKs+m.higherACKs > 0
}

// Began returns the message that began with the latest frame, or [NoMessage],
// and the value of a higher-layer ACK.
func (m *PSAP) Began() (Message, uint8) {
	if m.sender.at != FrameSamples {
		return NoMessage, 0
	}
	return m.sender.current.message, m.sender.current.value
}

// Process takes the next uplink frame and fills out with the next downlink
// frame: silence, unless the modem is transmitting. They may be the same frame.
func (m *PSAP) Process(in, out *Frame) Event {
	event := m.listen(in)
	if !m.sender.busy() {
		if m.state == psapAsking && m.starts == 0 && m.listener.now >= m.answerDue && event.Kind == EventNone {
			m.rest()
			event.Kind = EventUnanswered
		}
		m.sender = controlSender{current: m.nextMessage()}
	}
	m.sender.play(m.tables, out)
	return event
}

func (m *PSAP) listen(in *Frame) Event {
	b, ok := m.listener.push(m.tables, in)
	m.sends.expire(m.listener.now)
	switch m.receiver.push(in) {
	case decoded:
		return m.onMSD()
	case lost:
		m.ask()
		return Event{Kind: EventLockLost}
	case exhausted:
		m.ask()
		return Event{Kind: EventUndecoded}
	case undecided:
	}
	switch {
	case ok && m.state != psapIdle && m.receiver.recognises(b):
		m.receiver.begin(b)
		m.state = psapReceiving
		return Event{Kind: EventSync, Mode: m.receiver.mode}
	case ok && b.message == MessageSend:
		return m.onSend(b)
	}
	return Event{}
}

func (m *PSAP) onSend(b burst) Event {
	m.sends.add(b)
	if m.sends.equal != m.config.Sends {
		return Event{}
	}
	if m.state == psapIdle && !m.config.IgnoreSend {
		m.ask()
	}
	return Event{Kind: EventSend}
}

func (m *PSAP) onMSD() Event {
	m.msd = m.receiver.msd
	m.rest()
	if !m.config.SkipLinkACK {
		m.linkACKs = m.config.LinkACKs
	}
	if !m.config.NoHigherLayerACK {
		m.Acknowledge(m.config.ACKValue)
	}
	return Event{Kind: EventMSD, Mode: m.receiver.mode}
}

func (m *PSAP) nextMessage() control {
	switch {
	case m.linkACKs > 0:
		m.linkACKs--
		return control{message: MessageACK}
	case m.higherACKs > 0:
		m.higherACKs--
		return control{MessageHigherLayerACK, m.value}
	case m.state == psapReceiving:
		return control{message: MessageNACK}
	case m.state == psapAsking && m.starts > 0:
		m.starts--
		m.answerDue = m.listener.now + answerSamples
		return control{message: MessageStart}
	}
	return control{}
}

func (m *PSAP) ask() { m.state, m.starts = psapAsking, m.config.Starts }

func (m *PSAP) rest() { m.state, m.starts, m.receiver.active = psapIdle, 0, false }
