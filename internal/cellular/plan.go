package cellular

import (
	"cmp"

	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/ivs"
)

// universalNumber is an emergency number to every module, with or without a
// card (TS 22.101 10.1.1).
const universalNumber ivs.Number = "112"

// attempt is one way to place a call.
type attempt struct {
	text      string
	unflagged bool
}

// numberFor returns the number that a call will reach, if one is known.
func (s *session) numberFor(dial ivs.Dial) ivs.Number {
	return cmp.Or(dial.Number, s.numberOnCard(dial.Kind))
}

func (s *session) numberOnCard(kind ivs.Kind) ivs.Number {
	switch kind {
	case ivs.Test:
		return s.card.TestNumber
	case ivs.Reconfiguration:
		return s.card.ReconfigurationNumber
	default:
		return ""
	}
}

// attemptsFor lists the ways to place a call, best first.
func (s *session) attemptsFor(dial ivs.Dial) (attempts []attempt) {
	byCommand := func(steps []profile.DialStep) {
		for _, step := range steps {
			attempts = append(attempts, attempt{text: step.Text(dial.Services)})
		}
	}
	byNumber := func(number ivs.Number, unflagged bool) {
		if number != "" {
			attempts = append(attempts, attempt{"ATD" + string(number) + ";", unflagged})
		}
	}
	commands, number := &s.profile.Dial, s.numberFor(dial)
	// With these commands the module picks the number, out of the guard's sight.
	// They serve to start its own modem, or when we could not read the card.
	fromCard := s.config.Live && number == s.numberOnCard(dial.Kind) && (number == "" || s.usesModuleModem())

	switch dial.Kind {
	case ivs.Manual:
		byCommand(commands.Manual)
		byNumber(universalNumber, true)
	case ivs.Automatic:
		byCommand(commands.Automatic)
		byNumber(universalNumber, true)
	case ivs.Emergency:
		byNumber(number, false) // the module knows a listed number's category
		if dial.Services != 0 {
			byCommand(commands.Category)
		}
		if number != universalNumber {
			byNumber(universalNumber, dial.Services != 0)
		}
	case ivs.Test:
		if fromCard {
			byCommand(commands.Test)
		}
		byNumber(number, false)
	case ivs.Reconfiguration:
		if fromCard {
			byCommand(commands.Reconfiguration)
		}
		byNumber(number, false)
	case ivs.Ordinary:
		byNumber(number, false)
	}
	return attempts
}
