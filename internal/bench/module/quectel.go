package module

import "fmt"

func quectelCommand(name string) handler {
	switch name {
	case "+QURCCFG":
		return keyed("urcport", func(m *Module, value string) { m.reportsHere = value == "all" })
	case "+QINDCFG":
		return keyed("ccinfo", func(m *Module, value string) { m.callReports = value == "1" })
	case "+QGPSCFG":
		return keyed("outport", func(m *Module, value string) { m.nmeaOff = value == "none" })
	case "+QECCFG":
		return keyed("enable", func(m *Module, value string) { m.builtIn.enabled = value == "1" })
	case "+QECMSD":
		return func(m *Module, r request) result { return m.loadMSD(r.text(0), true) }
	case "+QECALL":
		return (*Module).quectelECall
	case "+QPCMV":
		return (*Module).quectelPCM
	case "+QAUDMOD", "+QSIDET", "+QEEC":
		return accept
	}
	return nil
}

func keyed(key string, set func(m *Module, value string)) handler {
	return func(m *Module, r request) result {
		if r.text(0) != key || len(r.values) < 2 {
			return failed
		}
		set(m, r.text(1))
		return ok
	}
}

func (m *Module) quectelECall(r request) result {
	const test, emergency, reconfiguration = 0, 1, 2
	switch session, kind, automatic := r.number(0), r.number(1), r.number(2); {
	case session == 0:
		return m.hangUp(r)
	case session != 1 || automatic>>1 != 0:
	case kind == test:
		return m.eCallOfType(typeTest)
	case kind == reconfiguration:
		return m.eCallOfType(typeReconfiguration)
	case kind == emergency:
		return m.eCallOfType(typeManual + automatic)
	}
	return failed
}

// quectelPCM is as strict as any firmware is reported to be: not during a call.
func (m *Module) quectelPCM(r request) result {
	switch {
	case r.read:
		return m.inform(fmt.Sprintf("+QPCMV: %d,0", bit(m.pcmOn)))
	case r.number(0) == 0:
		m.pcmOn = false
	case r.number(0) != 1 || m.audio.call != nil || !m.nmeaOff || !m.mayRouteAudio():
		return failed
	default:
		m.pcmOn = r.number(1) <= 0
	}
	return ok
}

func quectelCallLine(m *Module, c *Call) string {
	switch {
	case !m.callReports:
		return ""
	case c.state == stateEnded:
		return `+QIND: "ccinfo",` + c.listing(-1)
	}
	return `+QIND: "ccinfo",` + c.listing(c.state)
}
