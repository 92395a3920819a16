package module

import (
	"fmt"
	"time"
)

func simcomCommand(name string) handler {
	switch name {
	case "+CPCMREG":
		return (*Module).simcomPCM
	case "+CPCMFRM":
		return func(m *Module, r request) result {
			m.rate = narrowRate << bit(r.number(0) == 1)
			return ok
		}
	case "+CPCMBANDWIDTH":
		return accept
	}
	return nil
}

func (m *Module) simcomPCM(r request) result {
	switch {
	case r.read:
		return m.inform(fmt.Sprintf("+CPCMREG: %d", bit(m.pcmOn)))
	case r.number(0) == 0:
		m.pcmOn = false
	case m.audio.call == nil || m.pcmOn || !m.mayRouteAudio():
		return failed
	default:
		m.pcmOn = true
	}
	return ok
}

func simcomCallLine(_ *Module, c *Call) string {
	switch {
	case c.state == stateActive:
		return "VOICE CALL: BEGIN"
	case c.state != stateEnded:
		return ""
	case !c.answeredAt.IsZero():
		return "VOICE CALL: END: " + hhmmss(time.Since(c.answeredAt))
	case c.Incoming:
		return "MISSED_CALL: " + time.Now().Format("03:04PM ") + c.Number
	}
	return "VOICE CALL: END"
}
