package ivs

import "fmt"

// sentMSD is the fate of the latest MSD of a call.
type sentMSD struct {
	id                          uint8 // 0 before the first
	via                         Transport
	received, confirmed, failed bool
}

// push opens the MSD phase of an outgoing eCall.
func (m *Machine) push() {
	m.mute(AwaitingRequest)
	m.start(timerT5, m.config.Timers.T5)
	if m.call.via == InBand {
		m.do(Initiate{Call: m.call.id})
		m.start(timerT3, m.config.Timers.T3)
	} else if m.call.id.Discovered {
		m.takeOverModuleModem()
	}
}

// hears reports whether news from a transport counts in the call in hand. With
// the module's modem in charge, ours would only talk over it.
func (m *Machine) hears(id CallID, via Transport) bool {
	if !m.isCurrent(id) {
		return false
	}
	return via == Signalling || (m.call.connected && (via == ModuleModem) == (m.call.via == ModuleModem))
}

func (m *Machine) onMSDRequested(e MSDRequested) {
	c := m.call
	if !m.hears(e.Call, e.Via) {
		return
	}
	inAudio := e.Via != Signalling
	if inAudio && (c.state == Sending || !m.mayMuteAgain()) {
		return
	}
	data := m.nextMSD()
	m.do(SendMSD{Call: c.id, Via: e.Via, MSD: data})
	if data == nil {
		return
	}
	c.requested = true
	m.countMSD(e.Via)
	if inAudio {
		m.timers.stop(timerT3, timerT5, timerT6)
		m.start(timerT7, m.config.Timers.T7)
		m.mute(Sending)
	}
	m.report(Progress{Step: StepMSDSending, MessageID: c.last.id, Via: e.Via})
}

// countMSD uses up a message identifier.
func (m *Machine) countMSD(via Transport) {
	m.incident.messageID = m.incident.nextMessageID()
	m.call.last = sentMSD{id: m.incident.messageID, via: via}
	m.call.offered = false
}

// outstanding returns the MSD that an acknowledgement by this transport is
// about, or nil if it sent none: what was not sent is never reported as sent.
func (m *Machine) outstanding(via Transport) *sentMSD {
	c := m.call
	if c.offered && via != InBand {
		m.countMSD(via) // it went with the dial, and nobody had to ask
	}
	if c.last.id == 0 || c.last.via != via || c.last.confirmed {
		return nil
	}
	return &c.last
}

func (m *Machine) markReceived(sent *sentMSD) {
	sent.received, m.call.delivered, m.incident.delivered = true, true, true
	if record := m.incident.record; record != nil {
		record.MSDsDelivered++
	}
}

func (m *Machine) onMSDReceived(e MSDReceived) {
	if !m.hears(e.Call, e.Via) {
		return
	}
	sent := m.outstanding(e.Via)
	if sent == nil || sent.received {
		return
	}
	m.markReceived(sent)
	m.report(Progress{Step: StepMSDReceived, MessageID: sent.id, Via: e.Via})
	if state := m.call.state; e.Via != Signalling && (state == Sending || state == AwaitingRequest) {
		m.timers.stop(timerT3, timerT5, timerT7)
		m.start(timerT6, m.config.Timers.T6)
		m.call.state = AwaitingAck
	}
}

func (m *Machine) onAcknowledged(e Acknowledged) {
	if !m.hears(e.Call, e.Via) {
		return
	}
	c := m.call
	if !e.Value.known() {
		m.failTransfer(fmt.Sprintf("the PSAP sent acknowledgement %#x, of a later format", uint8(e.Value)))
		return
	}
	// An operator may order clear-down long after a transfer that came to nothing.
	if !e.Value.clearsDown() || c.state.inTransfer() || c.last.received {
		m.confirm(e)
	}
	switch {
	case e.Value.clearsDown():
		m.dropKept(c)
		m.hangUp("the PSAP ordered clear-down")
	case c.state.inTransfer():
		m.stopSending()
		m.talk()
	}
}

func (m *Machine) confirm(e Acknowledged) {
	sent := m.outstanding(e.Via)
	if sent == nil {
		return
	}
	if !sent.received { // the link-layer ACK is optional
		m.markReceived(sent)
	}
	sent.confirmed = true
	m.call.mute.strikes = 0
	m.recordConfirmation(sent.id, e.Value)
	m.report(Progress{Step: StepMSDConfirmed, MessageID: sent.id, Via: e.Via})
}

func (m *Machine) onTransportFailed(e TransportFailed) {
	if !m.hears(e.Call, e.Via) {
		return
	}
	if e.Via != Signalling {
		m.failTransfer("the modem failed")
	} else if sent := &m.call.last; sent.via == Signalling && !sent.received && !sent.failed {
		sent.failed = true
		m.report(Progress{Step: StepMSDFailed, MessageID: sent.id, Via: e.Via, Reason: "the PSAP did not take it"})
	}
}

// failTransfer gives up the transfer in the call's audio, if there is one,
// and connects speech.
func (m *Machine) failTransfer(reason string) {
	c := m.call
	if !c.state.inTransfer() {
		return
	}
	m.stopSending()
	progress := Progress{Step: StepMSDFailed, Via: m.audioTransport(), Reason: reason}
	if c.state != AwaitingRequest {
		progress.MessageID, c.last.failed = c.last.id, true
	}
	c.timedOut = true
	m.report(progress)
	m.talk()
}

func (m *Machine) audioTransport() Transport {
	if m.call.via == ModuleModem {
		return ModuleModem
	}
	return InBand
}

func (m *Machine) stopSending() {
	if m.call.state == Sending || m.timers.running(timerT3) {
		m.do(StopSending{Call: m.call.id, Via: m.audioTransport()})
	}
}

func (m *Machine) expiredT3() { m.do(StopSending{Call: m.call.id, Via: InBand}) }

func (m *Machine) expiredT5() { m.failTransfer("T5 expired: the PSAP did not ask for the MSD") }

func (m *Machine) expiredT6() { m.failTransfer("T6 expired: the PSAP did not confirm the MSD") }

func (m *Machine) expiredT7() { m.failTransfer("T7 expired: the PSAP did not receive the MSD") }
