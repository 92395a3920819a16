package cellular

import (
	"regexp"
	"slices"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

// The guard against an accidental emergency call, second to that of the call
// rules. Profiles cannot dial outside their [dial] table, and without Live
// nothing from that table is ever sent.

const mostListed = 1024

var dialByNumber = regexp.MustCompile(`^ATD(\+?[0-9]+);$`)

func (b *Bearer) remember(numbers []ivs.EmergencyNumber) {
	for _, number := range numbers {
		if !slices.Contains(b.listed, number) {
			b.listed = append(b.listed, number)
		}
	}
	b.listed = b.listed[max(0, len(b.listed)-mostListed):]
}

// refreshListed reads the network's list just before a dial, and twice, since a
// lost line leaves no trace. It is false if the guard would have to guess.
func (s *session) refreshListed() bool {
	const wanted, mostTries = 2, 5
	read := 0
	for try := 0; try < mostTries && read < wanted; try++ {
		if err := s.readNumbersWith(s.exec); err == nil || at.Result(err) != "" {
			read++
		}
	}
	return read == wanted
}

// forbids reports whether a dial must not be placed, given the number that it
// would reach. Even when live, only a caller may choose an emergency number.
func (b *Bearer) forbids(kind ivs.Kind, number ivs.Number) bool {
	if kind.IsEmergency() {
		return !b.config.Live
	}
	chosenByCaller := b.config.Live && kind == ivs.Ordinary
	return !chosenByCaller && number != "" && number.MayBeEmergency(b.listed)
}

// mayTransmit has the last word, on the very text of a dial command.
func (b *Bearer) mayTransmit(text string) bool {
	match := dialByNumber.FindStringSubmatch(text)
	return b.config.Live || match != nil && !ivs.Number(match[1]).MayBeEmergency(b.listed)
}
