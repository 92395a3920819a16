package module

import (
	"fmt"
	"time"
)

// operator is +COPS.
func (m *Module) operator(r request) result {
	const automatic, deregister, setFormat, numeric = 0, 2, 3, 2
	mode := deregister * bit(m.radio.deregistered)
	switch {
	case r.read && !m.radio.registered:
		return m.inform(fmt.Sprintf("+COPS: %d", mode))
	case r.read && m.operatorFormat == numeric:
		return m.inform(fmt.Sprintf(`+COPS: %d,2,"%03d01",0`, mode, m.radio.country))
	case r.read:
		return m.inform(fmt.Sprintf(`+COPS: %d,0,"Bench",0`, mode))
	case r.number(0) == setFormat:
		m.operatorFormat = r.number(1)
		return ok
	case !m.card.usable():
		return m.refuse(m.card.obstacle())
	case m.radio.off:
		return m.refuse(noService)
	case r.test:
		return m.scan()
	case r.number(0) == automatic:
		return m.register()
	case r.number(0) == deregister:
		m.hangUp(request{})
		m.radio.deregistered, m.radio.eCallActive = true, false
		m.updateRegistration()
		return ok
	}
	return failed
}

func (m *Module) register() result {
	m.radio.registering = !m.radio.registered
	m.radio.deregistered, m.radio.eCallActive = false, true
	m.updateRegistration()
	m.later(registerTime, func() {
		m.radio.registering = false
		m.updateRegistration()
	})
	m.abortAfter(deafTime)
	return m.takes(registerTime, func() result { return ok })
}

func (m *Module) scan() result {
	m.counts.Scanning = true
	if !m.has(UnabortableScan) {
		m.abortAfter(deafTime)
	}
	return m.takes(scanTime, func() result {
		m.counts.Scanning = false
		if m.radio.service == ServiceNone {
			return m.inform("+COPS: ,,(0-4),(0-2)")
		}
		return m.inform(fmt.Sprintf(`+COPS: (1,"Bench","B","%03[1]d01",0),(3,"Other, (2G)","O","%03[1]d02",0),,(0-4),(0-2)`, m.radio.country))
	})
}

// abortAfter lets any character end the command in hand, once it has had time to start.
func (m *Module) abortAfter(delay time.Duration) {
	from := time.Now().Add(delay)
	m.interrupt = func() {
		if !time.Now().Before(from) {
			m.counts.Scanning = false
			m.finish("ABORTED")
		}
	}
}
