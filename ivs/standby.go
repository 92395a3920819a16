package ivs

func (m *Machine) eCallOnly() bool {
	if m.config.ECallOnly == ECallOnlyFromSIM {
		return m.subscription != nil && m.subscription.ECallOnly
	}
	return m.config.ECallOnly == ECallOnlyAlways
}

// updateStandby keeps an eCall-only unit off the network except from a trigger
// until T10 (TS 22.101 10.7), and has the bearers watch for calls during T9.
func (m *Machine) updateStandby() {
	callBack := m.timers.running(timerT9)
	needed := callBack || m.timers.running(timerT10) || (m.incident != nil && m.state() != CancelWindow)
	undecided := m.config.ECallOnly == ECallOnlyFromSIM && m.subscription == nil
	if undecided && !needed {
		return
	}
	wanted := Standby{Register: needed || !m.eCallOnly(), CallBack: callBack}
	if m.standby == nil || *m.standby != wanted {
		m.standby = &wanted
		m.do(wanted)
	}
}
