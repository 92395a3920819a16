package sippsap

import (
	"slices"
	"time"

	"github.com/ecall/ecall/internal/ims/media"
)

// Answer is what the PSAP does with an INVITE.
type Answer string

// The answers. The zero Answer is Ack.
const (
	Ack         Answer = "ack"          // 200 that confirms the MSD
	NoAck       Answer = "no-ack"       // plain 200, as from a gateway to an in-band PSAP
	NegativeAck Answer = "negative-ack" // 200 with received="false"
	WrongAck    Answer = "wrong-ack"    // 200 that confirms some other MSD
	Busy486     Answer = "busy-486"     // these three confirm the MSD too
	Busy600     Answer = "busy-600"
	Busy603     Answer = "busy-603"
	BusyNoAck   Answer = "busy-no-ack" // plain 486
	Refuse      Answer = "refuse"      // 503
	Silent      Answer = "silent"      // nothing at all
	Trying      Answer = "trying"      // 100, and no more
	Ring        Answer = "ring"        // 180, and no more
)

// allAnswers returns every Answer.
func allAnswers() []Answer {
	return []Answer{Ack, NoAck, NegativeAck, WrongAck, Busy486, Busy600, Busy603, BusyNoAck, Refuse, Silent, Trying, Ring}
}

// UnmarshalText reads an answer's name.
func (a *Answer) UnmarshalText(text []byte) error {
	return media.ParseName(a, "answer", text, allAnswers()...)
}

// Behaviour is how the PSAP treats calls. The zero value answers at once,
// confirms the MSD and takes every medium.
type Behaviour struct {
	Answer Answer
	// RingFor is how long the PSAP rings before its final response.
	RingFor time.Duration
	// Challenge demands digest credentials of an INVITE.
	Challenge bool
	// Reject lists the media that are not accepted.
	Reject []media.Medium
}

// Behaviour returns the behaviour in force.
func (p *PSAP) Behaviour() Behaviour { return *p.behaviour.Load() }

// setBehaviour applies to every INVITE and offer from now on.
func (p *PSAP) setBehaviour(behaviour Behaviour) { p.behaviour.Store(&behaviour) }

func (p *PSAP) policy(medium media.Medium) media.Policy {
	if slices.Contains(p.Behaviour().Reject, medium) {
		return media.Deny
	}
	return media.Allow
}
