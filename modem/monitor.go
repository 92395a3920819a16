package modem

// Sighting is one message that a [Monitor] found.
type Sighting struct {
	Message Message
	// At is the sample where its sync frame began. It is negative if the
	// recording began during the tone.
	At int64
	// Samples is its length. For an MSD that is as much as decoding needed; for
	// an undecoded transmission, up to the end of its last data part.
	Samples int
	// Quality is the preamble's normalised correlation: about 1 on a clean uplink,
	// 0.95 on a clean control message, 0.8 through the lowest AMR rate.
	Quality  float64
	Inverted bool // the line turns the signal over
	// Reliable is false for a control message that the modem would act on only
	// if it were repeated.
	Reliable bool

	Value    uint8          // of a higher-layer ACK
	Mode     Mode           // of an uplink transmission
	Versions int            // whole redundancy versions received of it
	MSD      [MSDBytes]byte // of MessageMSD
}

// Monitor reads one direction of a call, or both mixed, without taking part.
// Its memory does not grow with the length of the recording.
type Monitor struct {
	tables    *Tables
	listener  listener
	run       messageRun
	receiver  *uplinkReceiver
	sightings []Sighting
}

// NewMonitor returns a monitor at sample zero.
func NewMonitor(tables *Tables) *Monitor {
	return &Monitor{tables: tables, receiver: newUplinkReceiver(tables)}
}

// Process takes the next frame and returns the messages that ended with it.
// The slice is valid until the next call.
func (m *Monitor) Process(in *Frame) []Sighting {
	m.sightings = m.sightings[:0]
	m.push(in)
	return m.sightings
}

// Flush ends the recording, and returns what was still in progress.
func (m *Monitor) Flush() []Sighting {
	m.sightings = m.sightings[:0]
	for range (messageSamples - syncSamples) / FrameSamples {
		m.push(new(Frame))
	}
	m.abandon(true)
	return m.sightings
}

func (m *Monitor) push(in *Frame) {
	b, ok := m.listener.push(m.tables, in)
	m.run.expire(m.listener.now)
	switch m.receiver.push(in) {
	case decoded:
		m.reportUplink(MessageMSD)
	case lost, exhausted:
		if m.receiver.found > 0 {
			m.reportUplink(MessageUndecoded)
		}
	case undecided:
	}
	switch {
	case ok && m.receiver.recognises(b):
		m.abandon(m.receiver.found > 0)
		m.receiver.begin(b)
	case ok && b.message != NoMessage:
		m.reportControl(b)
	}
}

func (m *Monitor) abandon(report bool) {
	if m.receiver.active && report {
		m.reportUplink(MessageUndecoded)
	}
	m.receiver.active = false
}

func (m *Monitor) reportControl(b burst) {
	// On its own, a doubtful code word after a doubtful preamble may be chance.
	m.run.add(b)
	if !b.reliable && m.run.locked == 1 && abs(b.preamble.quality) < clearPreamble {
		return
	}
	m.sightings = append(m.sightings, Sighting{
		Message: b.message, At: b.at, Samples: messageSamples, Quality: float64(abs(b.preamble.quality)),
		Inverted: b.inverted, Reliable: b.reliable, Value: b.value,
	})
}

func (m *Monitor) reportUplink(message Message) {
	r := m.receiver
	m.sightings = append(m.sightings, Sighting{
		Message: message, At: r.sync.at, Samples: max(r.needed, syncSamples), Quality: float64(abs(r.sync.preamble.quality)),
		Inverted: r.inverted, Reliable: true, Mode: r.mode, Versions: r.parts / versionParts, MSD: r.msd,
	})
}
