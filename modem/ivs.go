package modem

// IVSConfig adjusts the vehicle's end. The zero value is the one to use.
type IVSConfig struct {
	// ThreeStartLock waits for three messages with the same timing before it
	// believes a START, as the reference modem does. That takes 0.8 s longer
	// than acting on the first START that is certain.
	ThreeStartLock bool
}

// staleSamples is how long after our sync frame a START is put down to the
// round trip. Three more must follow for a restart, so round trips of well over
// a second are safe.
const staleSamples = 3 * messageSamples

// IVS is the vehicle's end of the modem. It listens for the whole call, and
// transmits only when told to. It never allocates after [NewIVS].
type IVS struct {
	tables *Tables
	config IVSConfig

	listener listener
	presence presence
	run      messageRun
	reported control // the higher-layer ACK that this run has already given

	pushes     int // SEND messages yet to begin
	push       controlSender
	sending    bool
	uplink     uplinkSender
	nacks      int   // in this transfer
	starts     int   // in a row in this transmission, stale ones aside
	staleUntil int64 // STARTs before this were sent before the PSAP could hear us
}

// NewIVS returns a silent, listening IVS.
func NewIVS(tables *Tables, config IVSConfig) *IVS {
	return &IVS{tables: tables, config: config}
}

// Reset returns to the state after [NewIVS], for a new call.
func (m *IVS) Reset() { *m = IVS{tables: m.tables, config: m.config} }

// Push asks the PSAP to ask for the MSD, with up to five SEND messages (2 s).
// They end at a START. During a transfer it does nothing.
func (m *IVS) Push() {
	if !m.sending {
		m.pushes = pushMessages
	}
}

// Send begins to transmit an MSD with the next frame. Call it within a frame
// or two of [EventStart]; if it is not called, the next START gives that event
// again. Transmission goes on until an ACK or [IVS.Stop], so the caller must
// limit it (timer T7).
func (m *IVS) Send(msd []byte) error {
	if err := m.tables.encode(&m.uplink.coded, msd); err != nil {
		return err
	}
	m.silence()
	m.sending, m.nacks = true, 0
	m.beginTransmission(Fast, 0)
	return nil
}

// Stop ends any transmission at once. The IVS goes on listening. If that cuts
// off a transfer while the PSAP is still sending START, those STARTs give no
// event unless they last for another 2 s.
func (m *IVS) Stop() {
	if m.sending && m.run.last.message == MessageStart {
		m.staleUntil = m.listener.now + staleSamples + (restartStarts-1)*messageSamples
	}
	m.silence()
}

// Transmitting reports whether the modem needs the uplink, so that the
// microphone must stay off it.
func (m *IVS) Transmitting() bool { return m.sending || m.pushes > 0 || m.push.busy() }

// Hearing reports whether the downlink seems to carry modem signal. On a fair
// line it turns true at most two frames after the one in which a message
// begins, and holds until about 100 ms after the last. It is a hint for muting the
// loudspeaker: a false alarm lasts 260 ms.
func (m *IVS) Hearing() bool { return m.listener.now < m.presence.until }

// Process takes the next downlink frame and fills out with the next uplink
// frame: silence, unless the modem is transmitting. They may be the same frame.
func (m *IVS) Process(in, out *Frame) Event {
	event := m.listen(in)
	if m.sending && m.uplink.finished() {
		event = m.restart()
	}
	if m.sending {
		m.uplink.play(m.tables, out)
		return event
	}
	if m.pushes > 0 && !m.push.busy() {
		m.pushes--
		m.push = controlSender{current: control{message: MessageSend}}
	}
	m.push.play(m.tables, out)
	return event
}

func (m *IVS) listen(in *Frame) Event {
	b, ok := m.listener.push(m.tables, in)
	m.presence.push(in, &m.listener)
	// A SEND is the echo of our own.
	if ok && b.message != NoMessage && b.message != MessageSend {
		m.presence.heard(b)
		m.run.add(b)
		return m.onMessage(b)
	}
	if m.run.expire(m.listener.now) {
		m.reported, m.starts = control{}, 0
		if m.sending {
			return Event{Kind: EventLockLost}
		}
	}
	return Event{}
}

func (m *IVS) onMessage(b burst) Event {
	if b.message == MessageStart {
		return m.onStart()
	}
	// The line keeps order, so any START after this one is new.
	if b.reliable {
		m.starts, m.staleUntil = 0, 0
	}
	switch {
	case b.message == MessageNACK:
		m.nacks++
	case b.message == MessageACK && m.sending && m.run.equal >= endingACKs:
		m.silence()
		return Event{Kind: EventLinkACK}
	case b.message == MessageHigherLayerACK && b.control != m.reported &&
		(m.run.reliable >= reliableHigherACKs || m.run.equal >= doubtfulHigherACKs):
		m.reported = b.control
		m.silence()
		return Event{Kind: EventHigherLayerACK, Value: b.value}
	}
	return Event{}
}

func (m *IVS) onStart() Event {
	if m.listener.now < m.staleUntil {
		return Event{}
	}
	if m.sending {
		if m.starts++; m.starts < restartStarts {
			return Event{}
		}
		return m.restart()
	}
	certain := m.run.reliable > 0 || min(m.run.equal, m.run.locked) > 1
	if !certain || m.config.ThreeStartLock && m.run.locked < lockMessages {
		return Event{}
	}
	m.reported = control{}
	m.silence()
	return Event{Kind: EventStart}
}

func (m *IVS) restart() Event {
	mode := Fast
	if m.nacks >= robustNACKs {
		mode = Robust
	}
	m.beginTransmission(mode, m.uplink.shift+restartShift)
	return Event{Kind: EventRestart, Mode: mode}
}

func (m *IVS) beginTransmission(mode Mode, shift int) {
	m.uplink.begin(mode, shift)
	m.starts, m.staleUntil, m.reported = 0, m.listener.now+staleSamples, control{}
}

func (m *IVS) silence() { m.sending, m.pushes, m.push = false, 0, controlSender{} }
