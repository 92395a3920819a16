package module

import (
	"encoding/hex"
	"fmt"
	"time"

	"github.com/ecall/ecall/modem"
)

const longestSending = int(20 * time.Second / frameTime) // T7

type builtInSettings struct {
	enabled bool
	pushes  bool // by itself, when a call that it dialled is answered
	msd     []byte
}

// builtInModem is the module's own in-band modem, during one call.
type builtInModem struct {
	*modem.IVS
	sending int // frames
	out     frame
}

func (m *Module) loadMSD(text string, pushes bool) result {
	msd, err := hex.DecodeString(text)
	if err != nil || len(msd) == 0 || len(msd) > modem.MSDBytes || m.has(RejectMSD) {
		return failed
	}
	m.builtIn.msd, m.builtIn.pushes = msd, pushes
	return ok
}

func (m *Module) startBuiltIn(c *Call) {
	if !m.builtIn.enabled || m.builtIn.msd == nil {
		return
	}
	if m.config.Tables == nil {
		m.config.Tables = modem.BenchTables()
	}
	m.audio.modem = &builtInModem{IVS: modem.NewIVS(m.config.Tables, modem.IVSConfig{ThreeStartLock: true})}
	if m.builtIn.pushes && !c.Incoming {
		m.audio.modem.Push()
	}
}

// runBuiltIn takes the uplink from the host while the modem needs it.
func (m *Module) runBuiltIn(downlink, uplink *frame) {
	b, lines := m.audio.modem, m.dialect().modemLines
	transmitting := b.Transmitting()
	event := b.Process(downlink, &b.out)
	if b.sending++; transmitting {
		*uplink = b.out
	}
	switch {
	case event.Kind == modem.EventStart && b.Send(m.builtIn.msd) == nil:
		b.sending = 0
		m.announce(lines.start)
	case event.Kind == modem.EventLinkACK:
		m.announce(lines.linkACK)
	case event.Kind == modem.EventHigherLayerACK:
		m.announce(fmt.Sprintf(lines.applicationACK, event.Value))
	case b.sending == longestSending:
		b.Stop()
	}
}
