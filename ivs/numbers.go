package ivs

import "slices"

// emergencyNumbers joins the lists of TS 22.101 10.1.1.
func (m *Machine) emergencyNumbers() []EmergencyNumber {
	joined := []EmergencyNumber{{Number: "112"}, {Number: "911"}}
	add := func(numbers ...EmergencyNumber) {
		for _, next := range numbers {
			at := slices.IndexFunc(joined, func(e EmergencyNumber) bool { return e.Number == next.Number })
			if at < 0 {
				joined = append(joined, next)
			} else {
				joined[at].Services |= next.Services
			}
		}
	}
	if m.lacksSIM() {
		for _, number := range []Number{"000", "08", "110", "118", "119", "999"} {
			add(EmergencyNumber{Number: number})
		}
	}
	if m.subscription != nil {
		add(m.subscription.EmergencyNumbers...)
	}
	add(m.netNumbers.Numbers...)
	return joined
}

func (m *Machine) lacksSIM() bool {
	return m.subscription != nil && (m.subscription.SIM == SIMAbsent || m.subscription.SIM == SIMLocked)
}

func (m *Machine) onNetwork(network Network) {
	m.network = network
	switch {
	case network.Country == 0: // out of coverage is not abroad
	case m.netNumbers.Country == 0:
		m.netNumbers.Country = network.Country
	case m.netNumbers.Country != network.Country:
		m.netNumbers = NetworkNumbers{}
	}
}

// classified makes a call to an emergency number an emergency call, with the
// category that the number is listed under.
func (m *Machine) classified(trigger Trigger) Trigger {
	if trigger.Kind != Ordinary {
		return trigger
	}
	for _, listed := range m.emergencyNumbers() {
		if listed.Number == trigger.Number {
			trigger.Kind = Emergency
			trigger.Services = listed.Services & (Police | Ambulance | Fire | Marine | Mountain)
		}
	}
	return trigger
}
