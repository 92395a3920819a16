package cellular

import (
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
)

// unsolicited takes a line as a reason to ask, seldom as a fact: it may be
// damaged, late, or about a data session.
func (s *session) unsolicited(line string) {
	events := &s.profile.Events
	name, _, _ := strings.Cut(line, ":")
	switch {
	case events.Connected.Has(line), strings.HasPrefix(line, "CONNECT"):
		s.pollNow = true
		s.heardConnected()
	case events.Ended.Has(line):
		s.heardResult(at.NoCarrier)
	case at.IsCallResult(line):
		s.heardResult(line)
	case name == "RING", name == "+CRING":
		s.pollNow = true
		s.heardRing()
	case name == "+CLIP", name == "+CCWA", name == "+CLCC", events.Call.Has(line):
		s.pollNow = true
	case name == "+CREG":
		if registration, ok := reply.ParseRegistration(line); ok {
			s.setRegistration(registration)
			if line != s.lastReport { // another cell, perhaps in another country
				s.lastReport = line
				s.prompt(choreOperator)
			}
		}
	case name == "+CEN1", name == "+CEN2":
		s.prompt(choreNumbers)
	case name == "+CPIN", events.Card.Has(line):
		s.prompt(choreCardState)
		s.prompt(choreCardFiles)
	case name == "+CFUN":
		s.prompt(choreSurvey)
	default:
		s.modemEvent(line)
	}
}

func (s *session) heardResult(result string) {
	s.pollNow = true
	for _, c := range s.calls {
		if c.phase != queued && (c.result == "" || c.result == at.NoCarrier) {
			c.result = result
		}
	}
}

func (s *session) heardConnected() {
	if c := s.find(inSetUp); c != nil {
		c.heardAnswer = true
	}
}

// heardRing matters only on a module that cannot list its calls.
func (s *session) heardRing() {
	if !s.listless.IsZero() && len(s.calls) == 0 {
		s.discover(reply.Call{Incoming: true, State: reply.Ringing})
	}
}
