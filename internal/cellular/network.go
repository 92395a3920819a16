package cellular

import (
	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

// readRegistration goes by +CREG alone: +CEREG shows data service, not voice.
func (s *session) readRegistration() error {
	registration, err := reply.Ask(s.ask).Registration("+CREG")
	if err != nil {
		return err
	}
	reportsOn := registration.Reporting == registrationReports
	s.forgetful = s.forgetful || s.reportsOn && !reportsOn
	s.reportsOn = reportsOn
	s.setRegistration(registration)
	return nil
}

func (s *session) setRegistration(registration reply.Registration) {
	registered := registration.Status.Registered()
	if registered != s.network.Registered {
		s.plan(choreOperator, 0)
		s.plan(choreNumbers, 0)
		s.plan(choreSurvey, 0)
	}
	s.setNetwork(ivs.Network{Registered: registered, Country: s.network.Country})
}

func (s *session) readOperator() error {
	line, err := reply.Ask(s.ask).Line("AT+COPS?", "+COPS:")
	if err != nil {
		return err
	}
	operator, ok := reply.ParseOperator(line)
	if !ok {
		return reply.ErrUnreadable
	}
	s.deregistered = operator.Deregistered
	if operator.Network != "" {
		s.setNetworks([]reply.PLMN{operator.Network})
	} else if s.due[choreScan].IsZero() {
		s.setNetworks(nil)
	}
	if s.standbyCommand() != "" {
		s.plan(choreStandby, retryAfter)
	}
	return nil
}

// setNetworks also settles the country, if the networks agree on it.
func (s *session) setNetworks(networks []reply.PLMN) {
	s.health.Networks = networks
	if len(networks) == 0 {
		return
	}
	if country := networks[0].Country(); country == networks[len(networks)-1].Country() && country != s.network.Country {
		s.setNetwork(ivs.Network{Registered: s.network.Registered, Country: country})
		s.plan(choreNumbers, 0)
	}
}

func (s *session) readNumbers() error { return s.readNumbersWith(s.ask) }

func (s *session) readNumbersWith(ask reply.Ask) error {
	lines, err := ask(at.Command{Text: "AT+CEN?", Reply: at.Prefix("+CEN")})
	numbers := reply.NetworkNumbers(lines)
	s.remember(numbers.Numbers)
	if err == nil && numbers.Country != 0 {
		s.setNumbers(numbers)
	}
	s.numbersRead = s.numbersRead || err == nil || at.Result(err) != ""
	return err
}

// survey listens for a cell, which needs no registration and blocks nothing.
func (s *session) survey() error {
	s.switchRadioOn(s.ask)
	line, err := reply.Ask(s.ask).Line("AT+CSQ", "+CSQ:")
	if line != "" {
		s.health.Signal = reply.Signal(line)
	}
	return err
}
