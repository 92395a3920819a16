package module

import (
	"regexp"
	"slices"
	"strings"
)

var dialString = regexp.MustCompile(`^(\+?[0-9]+)([Ii]?);`)

func (m *Module) dialString(text string) result {
	match := dialString.FindStringSubmatch(strings.ReplaceAll(text, " ", ""))
	switch {
	case match == nil && !strings.Contains(text, ";"):
		return noCarrier // a data call
	case match == nil:
		return m.refuse(badDialString)
	}
	setup := m.setupFor(match[1])
	setup.Withheld = match[2] == "I" || setup.Withheld && match[2] != "i"
	return m.originate(setup)
}

// setupFor tells an emergency number by the rules of TS 22.101 10.1.1.
func (m *Module) setupFor(number string) Setup {
	known := slices.Concat(m.radio.numbers, []EmergencyNumber{{Number: "112"}, {Number: "911"}})
	if m.card.SIM == SIMAbsent {
		for _, code := range []string{"000", "08", "110", "118", "119", "999"} {
			known = append(known, EmergencyNumber{Number: code})
		}
	} else {
		known = slices.Concat(m.card.EmergencyNumbers, known)
	}
	setup := Setup{Number: number, Withheld: m.hideIdentity}
	if i := slices.IndexFunc(known, func(n EmergencyNumber) bool { return n.Number == number }); i >= 0 {
		setup.Emergency, setup.Category = true, known[i].Category
	}
	return setup
}

// The types of +CECALL.
const (
	typeTest = iota
	typeReconfiguration
	typeManual
	typeAutomatic
)

func (m *Module) eCall(r request) result {
	if !m.dialect().standardECall {
		m.counts.EmergencyDials += bit(r.number(0) >= typeManual)
		return failed
	}
	switch {
	case r.test && m.has(RejectFlagged):
		return failed
	case r.test:
		return m.inform("+CECALL: (0-3)")
	case r.read:
		return ok
	}
	return m.eCallOfType(r.number(0))
}

func (m *Module) eCallOfType(callType int) result {
	number := m.card.TestNumber
	switch callType {
	case typeManual:
		return m.flagged(CategoryManual)
	case typeAutomatic:
		return m.flagged(CategoryAutomatic)
	case typeReconfiguration:
		number = m.card.ReconfigurationNumber
	case typeTest:
	default:
		return failed
	}
	if number == "" || !m.card.usable() {
		return m.refuse(notAllowed)
	}
	return m.originate(m.setupFor(number))
}

func (m *Module) flagged(category uint8) result {
	switch {
	case m.has(RejectFlagged):
		m.counts.EmergencyDials++
		return failed
	case m.has(IgnoreFlagged):
		m.counts.EmergencyDials++
		return ok
	}
	return m.originate(Setup{Emergency: true, Category: category, Withheld: m.hideIdentity})
}

func (m *Module) originate(setup Setup) result {
	m.counts.EmergencyDials += bit(setup.Emergency)
	if outcome := m.mayOriginate(setup); outcome != ok {
		return outcome
	}
	if m.card.SIM == SIMECallOnly { // it leaves eCall inactivity by itself (TS 24.008 4.4.7)
		m.radio.eCallActive, m.radio.deregistered = true, false
		m.updateRegistration()
	}
	c := &Call{Setup: setup, module: m, holdsDial: m.has(DialBlocks)}
	m.add(c, stateDialling)
	m.config.Network.Setup(c)
	switch {
	case c.holdsDial:
		m.interrupt = func() { m.clear(c, Ending{ByHost: true, Cause: CauseNormal}) }
		return pending
	case m.has(LostDialResult):
		return silence
	}
	return ok
}

func (m *Module) mayOriginate(setup Setup) result {
	fixed := m.card.SIM == SIMECallOnly
	switch {
	case m.radio.off, setup.Emergency && m.radio.deregistered && m.has(NeedsRegistration):
		return m.refuse(noService)
	case len(m.calls) > 0:
		return m.refuse(notAllowed)
	case m.radio.service == ServiceNone:
		m.report = "No service"
		return noCarrier
	case setup.Emergency:
		return ok
	case !m.card.usable():
		return m.refuse(m.card.obstacle())
	case fixed && setup.Number != m.card.TestNumber && setup.Number != m.card.ReconfigurationNumber:
		return m.refuse(fixedDialling)
	case m.radio.service == ServiceLimited, m.has(DataOnly), !fixed && !m.radio.registered:
		return m.refuse(emergencyOnly)
	}
	return ok
}
