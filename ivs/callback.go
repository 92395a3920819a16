package ivs

func (m *Machine) onIncoming(id CallID) {
	switch {
	case m.mayAnswer():
		m.answer(id)
		return
	case id.Bearer == Packet:
		m.do(HangUp{Call: id})
	default:
		// Left ringing: a module's hang-up command may end the wrong call.
		m.ringing = id
	}
	reason := "the call-back period is not running"
	if m.incident != nil {
		reason = "another call is in progress"
	}
	m.report(Progress{Step: StepNotAnswered, Reason: reason})
}

// mayAnswer is true only during T9 (Regulation (EU) 2017/79), and only while
// the line is not wanted for a newer incident.
func (m *Machine) mayAnswer() bool {
	if !m.timers.running(timerT9) || m.recent == nil || m.call != nil {
		return false
	}
	return m.incident == nil || (m.incident == m.recent && m.state() == RedialWait)
}

// answer takes a call whatever its number: a PSAP's cannot be known.
func (m *Machine) answer(id CallID) {
	c := &call{id: id, callBack: true, interruptedRedial: m.incident != nil}
	m.incident = m.recent
	held := m.nextMSD()
	c.offered = held != nil
	m.do(Answer{Call: id, MSD: held})
	m.openCall(c)
	if record := m.incident.record; record != nil {
		record.CallBacks++
	}
	m.report(Progress{Step: StepAnswering, Reason: "a call-back over " + id.Bearer.String()})
}

// answerRinging takes a call that began to ring before the line was free.
func (m *Machine) answerRinging() {
	if id := m.ringing; id != (CallID{}) && m.mayAnswer() {
		m.ringing = CallID{}
		m.answer(id)
	}
}

// declineRinging frees the line for a dial.
func (m *Machine) declineRinging() {
	if m.ringing != (CallID{}) {
		m.do(HangUp{Call: m.ringing})
		m.ringing = CallID{}
	}
}

func (m *Machine) expiredT9() {
	if m.recent != nil && m.incident != m.recent {
		m.report(Progress{Step: StepCallBackOver, Kind: m.recent.Kind})
	}
	m.recent = nil
	m.unsaved = true
}
