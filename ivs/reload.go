package ivs

import "time"

// A module's own modem answers a request with the MSD that it holds, before the
// machine hears of the request. So between transfers it is kept loaded with the next.
const (
	reloadEvery = 10 * time.Second
	// firstFixWait covers a call that is taken over before the receiver has been heard.
	firstFixWait = 2 * time.Second
)

// planReload follows the opening of speech.
func (m *Machine) planReload() {
	switch c := m.call; {
	case c.via != ModuleModem:
	case c.offered && c.timedOut: // a module that reports nothing may be sending now
		m.start(timerReload, m.config.Timers.T7)
	case c.offered:
		m.start(timerReload, reloadEvery)
	default:
		if m.reload(); !m.observed.Position.Known() {
			m.start(timerReload, firstFixWait)
		}
	}
}

func (m *Machine) reload() {
	c := m.call
	if c.state != Talking {
		return // speech will open again
	}
	m.retireUnreported(c)
	if data := m.nextMSD(); data != nil {
		m.do(SendMSD{Call: c.id, Via: ModuleModem, MSD: data})
		m.start(timerReload, reloadEvery)
	}
}

// retireUnreported uses up the identifier of an MSD that a module pushed with
// no news of it: a gap in the identifiers misleads less than a repeat.
func (m *Machine) retireUnreported(c *call) {
	if c.via == ModuleModem && c.offered && c.timedOut {
		c.offered, m.incident.messageID, m.unsaved = false, m.incident.nextMessageID(), true
	}
}

// takeOverModuleModem picks up an MSD phase after a restart. The module has run
// on meanwhile, so the next that it tells may be the PSAP's acknowledgement.
func (m *Machine) takeOverModuleModem() {
	c := m.call
	if c.requested {
		c.last = sentMSD{id: m.incident.messageID, via: ModuleModem}
	} else {
		c.offered = !m.incident.inherited
	}
	m.do(Initiate{Call: c.id, Via: ModuleModem})
}
