package module

import "fmt"

func ubloxCommand(name string) handler {
	switch name {
	case "+UCALLSTAT":
		return callReports(name)
	case "+UECALLDATA":
		return (*Module).ubloxData
	}
	return nil
}

// ubloxData takes 0 for push, which is the same guess as the profile's.
func (m *Module) ubloxData(r request) result {
	m.builtIn.enabled = false
	if r.number(0) != 1 {
		return ok
	}
	outcome := m.loadMSD(r.text(2), r.number(1) == 0)
	m.builtIn.enabled = outcome == ok
	return outcome
}

func ubloxCallLine(m *Module, c *Call) string {
	if !m.callReports {
		return ""
	}
	return fmt.Sprintf("+UCALLSTAT: %d,%d", c.index, c.state)
}
