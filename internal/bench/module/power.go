package module

import "time"

const (
	bootTime      = 2 * time.Second
	enumerateTime = 5 * time.Second
)

// settings are what a reboot loses.
type settings struct {
	echo             bool
	errorStyle       int
	registration     int // <n> of +CREG
	dataRegistration int
	operatorFormat   int
	numberReports    bool
	ringTypes        bool
	callerIdentity   bool
	hideIdentity     bool
	athEndsVoice     bool
	reportsHere      bool // unsolicited lines are directed to this port
	callReports      bool // the vendor's
	pcmOn, nmeaOff   bool
	rate             int
	builtIn          builtInSettings
}

func (m *Module) forget() {
	m.settings = settings{echo: true, rate: m.config.Rate}
	// Where there is a switch, the modem is on until the host says otherwise.
	m.builtIn.enabled = m.config.Personality == Quectel || m.config.Personality == Telit
}

// crash loses the calls and settings, without a word to the host.
func (m *Module) crash() {
	m.down = true
	for len(m.calls) > 0 {
		m.clear(m.calls[0], Ending{Cause: causeRadioLost})
	}
	m.boots++
	m.counts.Reboots++
	m.counts.Scanning = false
	m.forget()
	m.terminal, m.report = terminal{}, ""
	m.radio.off, m.radio.deregistered, m.radio.registering, m.radio.eCallActive = false, false, false, false
	m.card.unlocked = false
	m.updateRegistration()
}

func (m *Module) resetSilently() {
	m.crash()
	m.down = false
	m.replug()
	m.updateRegistration()
}

func (m *Module) reboot(portsVanish bool) {
	m.crash()
	delay := bootTime
	if portsVanish {
		m.unplug()
		delay = enumerateTime
	}
	m.later(delay, func() {
		m.down = false
		m.replug()
		for _, line := range m.dialect().banner {
			m.say(line)
		}
		m.announceCard()
		m.updateRegistration()
	})
}

// Reboot ends any call, is silent for 2 s, and comes back with its banner.
func (m *Module) Reboot() { m.post(func() { m.reboot(false) }) }

// Vanish takes the ports away until [Module.Return]. A call stays up.
func (m *Module) Vanish() {
	m.post(func() {
		m.away = true
		m.unplug()
	})
}

// Return brings the ports back.
func (m *Module) Return() {
	m.post(func() {
		m.away = false
		m.replug()
	})
}
