package cellular

import (
	"regexp"
	"slices"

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
