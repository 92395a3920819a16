package module

import "fmt"

func telitCommand(name string) handler {
	switch name {
	case "#ECAM":
		return callReports(name)
	case "#ECALL":
		return toggle(name, func(m *Module) *bool { return &m.builtIn.enabled })
	case "#EMRGD":
		return (*Module).telitEmergency
	case "#MSDSEND":
		return func(m *Module, _ request) result {
			m.write("\r\n> ")
			m.payload = func(text string) result { return m.loadMSD(text, false) }
			return pending
		}
	case "#MSDPUSH":
		return func(m *Module, _ request) result {
			if m.audio.modem == nil {
				return failed
			}
			m.audio.modem.Push()
			return ok
		}
	case "#SHFEC", "#SHFNR", "#SHFAGC":
		return accept
	}
	return nil
}

func (m *Module) telitEmergency(r request) result {
	category := r.number(0)
	if category < 0 || category > CategoryManual && category != CategoryAutomatic {
		return failed
	}
	outcome := m.flagged(uint8(category))
	if outcome == ok {
		m.inform(fmt.Sprintf("#EMRGD: %d", category))
	}
	return outcome
}

func telitCallLine(m *Module, c *Call) string {
	if !m.callReports {
		return ""
	}
	status := map[int]int{stateEnded: 0, stateDialling: 1, stateAlerting: 2, stateActive: 3, stateWaiting: 5, stateIncoming: 6}
	return fmt.Sprintf("#ECAM: %d,%d,1,,,", c.index-1, status[c.state])
}
