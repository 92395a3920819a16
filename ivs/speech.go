package ivs

import "time"

// A PSAP that asks for the MSD without end must not keep the occupants mute.
// Once transfers have taken T7 with no real pause, speech gets a turn, which
// doubles each time until an MSD is confirmed.
const (
	speechTurn     = 10 * time.Second
	mostTurnDouble = 4
)

// muting accounts for the time that transfers take from speech.
type muting struct {
	since   time.Time // of the present silence, or the present speech
	run     time.Duration
	strikes int
	told    bool
}

func (u *muting) turn() time.Duration { return speechTurn << min(u.strikes, mostTurnDouble) }

// mute takes the cabin off the line for a step of a transfer.
func (m *Machine) mute(next State) {
	c, limits := m.call, m.config.Timers
	if !c.state.inTransfer() {
		if c.state == Talking {
			m.do(Speech{On: false})
		}
		c.mute.since = m.now
		m.start(timerMute, limits.T5+limits.T7+limits.T6)
	}
	c.state = next
}

// talk connects speech, whatever became of the MSD (TS 22.101 A.27).
func (m *Machine) talk() {
	c := m.call
	if c.state.inTransfer() {
		c.mute.run += m.now.Sub(c.mute.since)
	}
	c.state, c.mute.since, c.mute.told = Talking, m.now, false
	m.timers.stop(timerT3, timerT5, timerT6, timerT7, timerMute)
	m.do(Speech{On: true})
	m.report(Progress{Step: StepSpeech})
	m.planReload()
}

// mayMuteAgain reports whether a request may interrupt speech now. One that
// may not is repeated by the PSAP's modem, and served after the turn.
func (m *Machine) mayMuteAgain() bool {
	if m.call.state != Talking {
		return true
	}
	account := &m.call.mute
	spent := account.run >= m.config.Timers.T7
	if m.now.Sub(account.since) >= account.turn() {
		if spent {
			account.strikes++
		}
		account.run = 0
		return true
	}
	if spent && !account.told {
		account.told = true
		m.report(Progress{Step: StepMSDPostponed, Reason: "speech has been muted too long; the occupants talk first"})
	}
	return !spent
}

func (m *Machine) expiredMute() { m.failTransfer("speech has been muted for T5, T7 and T6 together") }
