package cellular

import (
	"reflect"
	"slices"

	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

// Health is the module's condition, for the self-test and for status. Each
// problem is empty while all is well.
type Health struct {
	Responding bool `json:"responding"`
	// Problem is why the module is not responding.
	Problem  string         `json:"problem,omitempty"`
	Identity reply.Identity `json:"identity"`
	// Restarts counts the module's reboots that were noticed, announced or not.
	Restarts int `json:"restarts"`

	RadioProblem string `json:"radio_problem,omitempty"`
	PINProblem   string `json:"pin_problem,omitempty"`
	// AudioProblem and ModemProblem stay until a later attempt succeeds.
	AudioProblem string `json:"audio_problem,omitempty"`
	ModemProblem string `json:"modem_problem,omitempty"`

	// Signal is in dBm, or 0 if no cell is heard. It is known without registering.
	Signal int `json:"signal_dbm,omitempty"`
	// Networks is the serving network, or else those that the last scan found.
	Networks []reply.PLMN `json:"networks,omitempty"`
}

// facts is what was last reported, so that only changes are.
type facts struct {
	health, published Health

	card         ivs.Subscription
	cardKnown    bool
	network      ivs.Network
	networkKnown bool
	numbers      ivs.NetworkNumbers
	// listed is every emergency number that a card or a network has named.
	listed []ivs.EmergencyNumber
}

func (b *Bearer) publishHealth() {
	if b.config.Health != nil && !reflect.DeepEqual(b.health, b.published) {
		b.published = b.health
		b.config.Health(b.health)
	}
}

func (b *Bearer) setCard(card ivs.Subscription) {
	if !b.cardKnown || !reflect.DeepEqual(card, b.card) {
		b.card, b.cardKnown = card, true
		b.remember(card.EmergencyNumbers)
		b.config.Emit(card)
	}
}

func (b *Bearer) setNetwork(network ivs.Network) {
	if network != b.network || !b.networkKnown && b.ready {
		b.network, b.networkKnown = network, true
		b.config.Emit(network)
	}
}

func (b *Bearer) setNumbers(numbers ivs.NetworkNumbers) {
	if numbers.Country != b.numbers.Country || !slices.Equal(numbers.Numbers, b.numbers.Numbers) {
		b.numbers = numbers
		b.remember(numbers.Numbers)
		b.config.Emit(numbers)
	}
}
