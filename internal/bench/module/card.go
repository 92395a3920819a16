package module

import (
	"fmt"
)

// SIM is a kind of card.
type SIM uint8

// The kinds of card.
const (
	SIMNormal    SIM = iota // a USIM for eCall and ordinary calls
	SIMECallOnly            // a USIM with fixed dialling
	SIMLocked               // SIMNormal behind a PIN
	SIMAbsent
	SIM2G // a card with no eCall data, and EF_ECC in the older form
)

// Card is what is in the module's slot.
type Card struct {
	SIM                               SIM
	PIN                               string
	TestNumber, ReconfigurationNumber string
	EmergencyNumbers                  []EmergencyNumber // EF_ECC
}

// defaultCard is the card that a module starts with. Its numbers are from a
// range that is kept for fiction.
func defaultCard() Card {
	return Card{
		PIN: "1234", TestNumber: "+441632960100", ReconfigurationNumber: "+441632960101",
		EmergencyNumbers: []EmergencyNumber{{Number: "112"}, {Number: "911"}},
	}
}

const pinTries = 3

type card struct {
	Card
	tries    int
	unlocked bool
}

func newCard(c Card) card { return card{Card: c, tries: pinTries} }

func (c card) sim() SIM {
	if c.SIM == SIMLocked && c.unlocked {
		return SIMNormal
	}
	return c.SIM
}

func (c card) usable() bool { return c.obstacle() == 0 }

// obstacle is the equipment error that the card causes, or 0.
func (c card) obstacle() int {
	switch {
	case c.SIM == SIMAbsent:
		return noSIM
	case c.sim() != SIMLocked:
		return 0
	case c.tries == 0:
		return pukNeeded
	}
	return pinNeeded
}

// setSIM changes the kind of card, and keeps its numbers.
func (m *Module) setSIM(sim SIM) {
	m.changeCard(func(c *card) { c.SIM, c.tries, c.unlocked = sim, pinTries, false })
}

func (m *Module) changeCard(change func(*card)) {
	m.post(func() {
		change(&m.card)
		if !m.has(QuietCard) {
			m.announceCard()
		}
		m.updateRegistration()
	})
}

func (m *Module) cardLine() string {
	return "+CPIN: " + map[int]string{0: "READY", noSIM: "NOT READY", pinNeeded: "SIM PIN", pukNeeded: "SIM PUK"}[m.card.obstacle()]
}

func (m *Module) announceCard() { m.announce(m.cardLine()) }

func (m *Module) pin(r request) result {
	switch obstacle := m.card.obstacle(); {
	case r.read && obstacle != noSIM:
		return m.inform(m.cardLine())
	case obstacle == 0:
		return m.refuse(notAllowed)
	case obstacle != pinNeeded:
		return m.refuse(obstacle)
	case r.text(0) != m.card.PIN:
		m.card.tries--
		return m.refuse(wrongPassword)
	}
	m.card.tries, m.card.unlocked = pinTries, true
	m.later(0, func() {
		m.announceCard()
		m.updateRegistration()
	})
	return ok
}

// pinTries is +CPINR, which only the plainest personality has.
func (m *Module) pinTries(request) result {
	if m.config.Personality != Generic || m.has(NoPINCounter) {
		return failed
	}
	return m.inform(fmt.Sprintf("+CPINR: SIM PIN,%d,%d", m.card.tries, pinTries))
}

// verify is +CSIM, for a VERIFY that asks how many tries are left.
func (m *Module) verify(r request) result {
	if r.text(1) != "0020000100" || m.has(NoPINCounter) {
		return failed
	}
	return m.inform(fmt.Sprintf(`+CSIM: 4,"63C%d"`, m.card.tries))
}
