package ims

import (
	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/leg"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// call is one call attempt, from Dial or Incoming to Ended.
type call struct {
	*Bearer
	id        ivs.CallID
	leg       *leg.Leg // nil while a call-back rings
	connected bool
	over      bool
	// timer is the deadline of set-up, and then the watch on the media.
	timer sipua.Timer

	invite  *sipua.Exchange // ours, until it is answered
	ringing *sipua.ServerTx // theirs, until it is answered

	// requests counts the PSAP's unanswered requests for the MSD, the last of
	// them in the control block lastRequest.
	requests    int
	lastRequest body.ID
	refusals    int // of other requests, and not yet answered
	// transfer numbers the MSDs, so that only the latest one's fate is reported.
	transfer int
}

func (b *Bearer) newCall(id ivs.CallID) *call {
	c := &call{Bearer: b, id: id}
	b.calls[id] = c
	b.rest()
	return c
}

// openLeg opens the call's media ports.
func (c *call) openLeg(dialog *sipua.Dialog, carriesMSD bool) error {
	session, err := media.Open(c.loop, media.Config{
		Options: c.config.Media, Network: c.config.Network, Local: c.path.local, Policy: c.policy,
		Emit: func(event media.Event) { c.config.OnMedia(c.id, event) },
	})
	if err != nil {
		return err
	}
	handlers := leg.Handlers{Bye: func() { c.end(ivs.Released) }}
	if carriesMSD {
		handlers.Info = c.serveRequests
	}
	c.leg = leg.New(c.loop, c.config.Log, dialog, session, handlers)
	c.current.Store(&currentCall{c.id, session})
	return nil
}

func (b *Bearer) policy(medium media.Medium) media.Policy {
	if medium == media.Speech {
		return media.Allow
	}
	return b.config.Policy[medium]
}

func (c *call) connect(via ivs.Transport) {
	c.connected = true
	c.watch()
	c.config.Emit(ivs.Connected{Call: c.id, Via: via})
}

// hangUp ends the call from this side, whatever its state.
func (c *call) hangUp(cause ivs.Cause) {
	switch {
	case c.connected:
		c.leg.Dialog.Bye()
	case c.invite != nil:
		c.invite.Cancel()
	case c.ringing != nil:
		c.ringing.Respond(sip.StatusGlobalDecline)
	}
	c.end(cause)
}

// fail ends a call that could not be set up.
func (c *call) fail(cause ivs.Cause, err error) {
	c.config.Log.Warn("SIP call failed", "call", c.id, "cause", cause, "error", err)
	c.hangUp(cause)
}

func (c *call) end(cause ivs.Cause) {
	c.over = true
	c.timer.Stop()
	delete(c.calls, c.id)
	if current := c.current.Load(); current != nil && current.id == c.id {
		c.current.Store(nil)
	}
	if c.leg != nil && cause == ivs.Dropped {
		c.leg.Close(media.Dropped)
	} else if c.leg != nil {
		c.leg.Close(media.Closed)
	}
	c.rest()
	c.config.Emit(ivs.Ended{Call: c.id, Cause: cause})
}
