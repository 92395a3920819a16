package module

import (
	"fmt"
	"slices"
	"time"
)

// Service is what the network offers.
type Service uint8

// The levels of service.
const (
	ServiceNormal  Service = iota
	ServiceLimited         // emergency calls only
	ServiceNone
)

const (
	defaultCountry = 1 // the test network, 001 01
	registerTime   = 1500 * time.Millisecond
	scanTime       = 90 * time.Second
	deafTime       = 125 * time.Millisecond // V.250 5.6.1
)

// EmergencyNumber is an entry of the card's or the network's list.
type EmergencyNumber struct {
	Number   string
	Category uint8
}

type radio struct {
	service Service
	country int
	numbers []EmergencyNumber

	off, deregistered, registering bool
	eCallActive                    bool // an eCall-only card may register
	registered                     bool
	status                         int
}

// setService changes the coverage. [ServiceNone] drops any call.
func (m *Module) setService(service Service) {
	m.post(func() {
		m.radio.service = service
		m.updateRegistration()
	})
}

// setCountry moves the module to a network that sends no emergency numbers.
func (m *Module) setCountry(code int) {
	m.post(func() {
		m.radio.country, m.radio.numbers = code, nil
		if m.registration == 2 { // only the cell has changed
			m.announce(m.registrationLine("+CREG: "))
		}
	})
}

// setNetworkNumbers has the network send a list of emergency numbers.
func (m *Module) setNetworkNumbers(numbers []EmergencyNumber) {
	numbers = slices.Clone(numbers)
	m.post(func() {
		m.radio.numbers = numbers
		if m.numberReports {
			m.listNumbers(m.announce)
		}
	})
}

func (m *Module) updateRegistration() {
	const notRegistered, home, searching, denied = 0, 1, 2, 3
	r := &m.radio
	status := home
	switch {
	case m.down, r.off, r.deregistered, !m.card.usable(), m.card.SIM == SIMECallOnly && !r.eCallActive:
		status = notRegistered
	case r.service == ServiceNone, r.registering:
		status = searching
	case r.service == ServiceLimited, m.has(DataOnly):
		status = denied
	}
	changed := status != r.status
	r.status, r.registered = status, status == home
	if changed && m.registration > 0 {
		m.announce(m.registrationLine("+CREG: "))
	}
	for len(m.calls) > 0 && (r.off || r.service == ServiceNone) {
		m.clear(m.calls[0], Ending{Cause: causeRadioLost})
	}
}

func (m *Module) registrationLine(start string) string {
	switch {
	case m.registration < 2 || !m.radio.registered:
		return fmt.Sprint(start, m.radio.status)
	case m.has(OddSpelling):
		return fmt.Sprintf("%s%03d,00a1,b02", start, m.radio.status)
	}
	return fmt.Sprintf(`%s%d,"00A1","%04X",0`, start, m.radio.status, 0xb01+m.radio.country)
}

func (m *Module) voiceStatus(r request) result {
	if !r.read {
		return level("+CREG", 2, func(m *Module) *int { return &m.registration })(m, r)
	}
	if m.has(URCInReply) {
		m.say(m.registrationLine("+CREG: "))
	}
	return m.inform(m.registrationLine(fmt.Sprintf("+CREG: %d,", m.registration)))
}

func (m *Module) dataStatus(r request) result {
	if !r.read {
		return level("+CEREG", 2, func(m *Module) *int { return &m.dataRegistration })(m, r)
	}
	return m.inform(fmt.Sprintf("+CEREG: %d,%d", m.dataRegistration, bit(m.radio.registered || m.has(DataOnly))))
}

func (m *Module) signal(request) result {
	if m.radio.off || m.radio.service == ServiceNone {
		return m.inform("+CSQ: 99,99")
	}
	return m.inform("+CSQ: 18,99")
}

func (m *Module) functionality(r request) result {
	switch level := r.number(0); {
	case r.read && m.radio.off:
		return m.inform("+CFUN: 4")
	case r.read:
		return m.inform("+CFUN: 1")
	case r.number(1) == 1:
		m.counts.HostResets++
		m.later(0, func() { m.reboot(false) })
	case level == 0, level == 1, level == 4:
		m.radio.off = level != 1
		m.counts.HostResets += bit(m.radio.off)
		m.updateRegistration()
	default:
		return failed
	}
	return ok
}

func (m *Module) networkNumbers(r request) result {
	if !r.read {
		return toggle("+CEN", func(m *Module) *bool { return &m.numberReports })(m, r)
	}
	m.listNumbers(func(line string) { m.inform(line) })
	return ok
}

func (m *Module) listNumbers(send func(string)) {
	send(fmt.Sprintf("+CEN1: %d,%03d,01", bit(m.numberReports), m.radio.country))
	for i, entry := range m.radio.numbers {
		send(fmt.Sprintf([]string{`+CEN2: %d,"%s"`, "+CEN2: %d,%s"}[i%2], entry.Category, entry.Number))
	}
}
