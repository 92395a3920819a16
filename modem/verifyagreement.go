package modem

import (
	"fmt"
	"math"
)

// Agreement counts the received bits that were as expected.
type Agreement struct {
	Agreeing int `json:"agreeing"`
	Compared int `json:"compared"`
}

func (a Agreement) String() string { return fmt.Sprintf("%d of %d", a.Agreeing, a.Compared) }

func (a *Agreement) count(agrees bool) {
	a.Compared++
	if agrees {
		a.Agreeing++
	}
}

// beatsChance asks for four standard deviations more than tossing a coin
// would give, which luck supplies once in 30,000 tries.
func (a Agreement) beatsChance() bool {
	const deviations = 4
	return float64(2*a.Agreeing-a.Compared) > deviations*math.Sqrt(float64(a.Compared))
}

// keepsUpWith reports whether the channel, whose error rate the other bits
// show, explains the errors in these. The allowance is for lost frames, which
// fall unevenly; a wrong code gets half of its bits wrong.
func (a Agreement) keepsUpWith(other Agreement) bool {
	const factor, allowance = 1.5, 0.08
	return a.beatsChance() && a.errorRate() <= factor*other.errorRate()+allowance
}

func (a Agreement) errorRate() float64 { return 1 - float64(a.Agreeing)/float64(a.Compared) }
