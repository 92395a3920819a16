package cellular

import (
	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
)

// Deregistering leaves the radio on, which AT+CFUN=4 would not.
const (
	register   = "AT+COPS=0"
	deregister = "AT+COPS=2"
)

func (s *session) resting() bool {
	return s.standbyTold && !s.standby.Register && len(s.calls) == 0
}

// standbyCommand returns what would bring the registration into line, or "".
func (s *session) standbyCommand() string {
	wanted := s.standby.Register || s.has(func(c *call) bool { return !c.id.Discovered })
	// A module may stay off the network without saying that it was told to.
	needsTelling := s.deregistered || (s.card.ECallOnly || s.hasRested) && !s.network.Registered && !s.registerSent
	switch {
	case s.lacksCard():
		return ""
	case s.resting() && (!s.deregistered || s.network.Registered):
		return deregister
	case wanted && needsTelling:
		return register
	}
	return ""
}

func (s *session) applyStandby() error {
	text := s.standbyCommand()
	if text != "" {
		s.hasRested = s.hasRested || text == deregister
		_, err := s.askLong(text, "+COPS:")
		if at.Result(err) != "" {
			s.log.Debug("cellular module refused a change of registration", "command", text, "cause", err)
			s.plan(choreStandby, heartbeat)
			return nil
		}
		if err != nil {
			s.plan(choreOperator, 0) // it may have taken effect
			return err
		}
		s.deregistered, s.registerSent = text == deregister, text == register
		s.plan(choreRegistration, 0)
	}
	if s.profile.Scan && s.resting() && s.due[choreScan].IsZero() {
		s.plan(choreScan, heartbeat)
	}
	return nil
}

// scan is only for modules that abort it, as it holds the port for minutes.
func (s *session) scan() error {
	if !s.resting() {
		return nil
	}
	if lines, _ := s.askLong("AT+COPS=?", "+COPS:"); len(lines) > 0 {
		s.setNetworks(reply.Scanned(lines[0]))
	}
	s.plan(choreScan, scanInterval)
	return nil
}
