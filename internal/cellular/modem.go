package cellular

import (
	"github.com/ecall/ecall/ivs"
)

const moduleModem = ivs.ModuleModem

func (s *session) usesModuleModem() bool { return s.config.ModuleModem && s.profile.Modem.Usable() }

// armModem hands the MSD to the module before a dial or an answer. Without a
// fresh MSD the module's modem stays off, lest it send an earlier incident's.
func (s *session) armModem(c *call, msd []byte) {
	c.via, c.msd = ivs.InBand, nil
	if s.usesModuleModem() && len(msd) > 0 {
		s.modemUsed = true
		err := s.perform(s.profile.Modem.Enable, nil)
		if err == nil {
			err = s.load(msd, c.incoming)
		}
		if s.noteModem(err); err == nil {
			c.via = moduleModem
			return
		}
	}
	if s.modemUsed {
		s.disableModem()
	}
}

func (s *session) load(msd []byte, inCall bool) error {
	steps := s.profile.Modem.Load
	if inCall && len(s.profile.Modem.Reload) > 0 {
		steps = s.profile.Modem.Reload
	}
	return s.perform(steps, msd)
}

func (s *session) noteModem(err error) {
	s.health.ModemProblem = ""
	if err != nil {
		s.health.ModemProblem = "the module's modem did not take the MSD: " + err.Error()
	}
}

func (s *session) disableModem() {
	s.modemUsed = false
	for _, step := range s.profile.Modem.Disable {
		s.prefer(step.Command(nil))
	}
}

// startModem pushes in a call that we dialled; any other waits to be asked or told.
func (s *session) startModem(c *call) {
	if c.via == moduleModem && !c.id.Discovered {
		s.push(c)
	}
	for _, event := range c.early {
		s.config.Emit(event)
	}
	c.early = nil
}

func (s *session) push(c *call) {
	c.toPush = false
	if err := s.perform(s.profile.Modem.Push, nil); err != nil {
		s.log.Warn("cellular module's modem did not push", "call", c.id, "cause", err)
	}
}

// updateModem keeps the loaded MSD fresh. The module has already begun to answer
// the request in hand, so a failure here is not that transfer's.
func (s *session) updateModem(c *call) {
	if msd := c.msd; msd != nil {
		c.msd = nil
		s.noteModem(s.load(msd, true))
		return
	}
	c.toStop = false
	_ = s.perform(s.profile.Modem.Stop, nil) // the module has its own T7
}

func (s *session) modemEvent(line string) {
	const largestAck, mostEarly = 15, 8
	c := s.find(func(c *call) bool { return c.via == moduleModem && !c.over && c.phase != queued })
	if c == nil {
		return
	}
	var event ivs.Event
	modem := &s.profile.Modem
	switch value, acknowledged := modem.Acknowledged.Value(line); {
	case acknowledged && value <= largestAck:
		event = ivs.Acknowledged{Call: c.id, Via: moduleModem, Value: ivs.Ack(value)}
	case modem.Requested.Has(line):
		event = ivs.MSDRequested{Call: c.id, Via: moduleModem}
	case modem.Received.Has(line):
		event = ivs.MSDReceived{Call: c.id, Via: moduleModem}
	case modem.Failed.Has(line):
		event = ivs.TransportFailed{Call: c.id, Via: moduleModem}
	default:
		return
	}
	if c.phase == connected {
		s.config.Emit(event)
	} else if len(c.early) < mostEarly { // the module knew of the answer before we did
		c.early, c.heardAnswer, s.pollNow = append(c.early, event), true, true
	}
}
