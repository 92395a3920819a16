package cellular

import (
	"slices"
	"time"

	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

type phase uint8

const (
	queued    phase = iota // the module has not been asked yet
	settingUp              // outgoing, and not yet answered
	ringing                // incoming, and not yet answered
	answered               // audio is being switched on
	connected
)

// call is a call that the bearer follows.
type call struct {
	id       ivs.CallID
	dial     ivs.Dial // zero for a discovered call
	incoming bool
	phase    phase
	since    time.Time // the last change of phase
	via      ivs.Transport

	// How far the dial has got.
	attempts []attempt
	prepared bool
	woken    bool

	// What the module says of it.
	listed      bool
	entry       reply.Call
	misses      int
	result      string // NO CARRIER or its like, since it was last listed
	doubted     bool   // the module was out of reach since it was last listed
	timedOut    bool   // its dial had no result
	heardAnswer bool
	early       []ivs.Event // of the module's modem, held until Connected

	// What is wanted of it.
	toAnswer, toPush, toStop, unwanted bool
	msd                                []byte // still to be loaded
	tries                              int    // at answering, audio or hanging up
	nextTry                            time.Time
	audioOn                            bool
	over                               bool // Ended has been reported
}

func (c *call) enter(phase phase) {
	c.phase, c.since = phase, time.Now()
	if !c.unwanted {
		c.tries, c.nextTry = 0, time.Time{}
	}
}

func (b *Bearer) find(matches func(*call) bool) *call {
	if i := slices.IndexFunc(b.calls, matches); i >= 0 {
		return b.calls[i]
	}
	return nil
}

func (b *Bearer) has(matches func(*call) bool) bool { return b.find(matches) != nil }

// report says that a call is over, though the module may still hold it.
func (b *Bearer) report(c *call, cause ivs.Cause) {
	if !c.over {
		c.over = true
		b.log.Info("cellular call ended", "call", c.id, "cause", cause)
		b.config.Emit(ivs.Ended{Call: c.id, Cause: cause})
	}
}

func (b *Bearer) end(c *call, cause ivs.Cause) {
	b.calls = slices.DeleteFunc(slices.Clone(b.calls), func(other *call) bool { return other == c })
	b.report(c, cause)
}

func (b *Bearer) doubtCalls() {
	for _, c := range b.calls {
		c.doubted, c.audioOn = c.phase != queued, false
	}
}

// endHopelessCalls runs while the module is away. An answered call is given up
// only once its port has been gone for long: with a module that is merely mute,
// speech may well be flowing.
func (b *Bearer) endHopelessCalls() {
	b.takeActions()
	portGone := !b.portLost.IsZero() && time.Since(b.portLost) > callOutlivesPort
	for _, c := range b.calls {
		switch age := time.Since(c.since); {
		case c.phase == queued && c.unwanted:
			b.end(c, ivs.Released)
		case c.unwanted:
			b.report(c, ivs.Released)
		case c.phase == queued:
			if age > dialWaitsForModule {
				b.end(c, ivs.Unreachable)
			}
		case c.phase == settingUp && c.listed && b.portLost.IsZero() && age > assumeAnsweredAfter:
			// No answer can be seen now, and speech on a ringing line costs nothing.
			c.enter(connected)
			b.config.Emit(ivs.Connected{Call: c.id, Via: c.via})
		case portGone, c.phase < answered && age > callOutlivesPort:
			b.end(c, ivs.Dropped)
		}
	}
}
