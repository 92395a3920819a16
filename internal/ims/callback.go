package ims

import (
	"errors"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/leg"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

const (
	maxCalls = 4
	// answerTimeout ends the ringing of a call that the rules have ignored.
	answerTimeout = time.Minute
)

// serve answers a request that belongs to no call.
func (b *Bearer) serve(tx *sipua.ServerTx) {
	switch method := tx.Request.Method; {
	case !b.fromProxy(tx):
		tx.Dismiss(sip.StatusForbidden)
	case method == sip.OPTIONS:
		tx.Dismiss(sip.StatusOK, leg.Abilities)
	case method == sip.BYE, method == sip.INFO, method == sip.UPDATE:
		tx.Dismiss(sip.StatusCallTransactionDoesNotExists)
	case method != sip.INVITE:
		tx.Dismiss(sip.StatusMethodNotAllowed, leg.Abilities)
	case len(b.calls) >= maxCalls:
		tx.Respond(sip.StatusBusyHere)
	default:
		b.ring(tx)
	}
}

// fromProxy goes by the IP address, since a proxy may send from any port. On
// loopback, where every program has that address, the port counts too.
func (b *Bearer) fromProxy(tx *sipua.ServerTx) bool {
	proxy, source := b.path.proxy.Addr, tx.Source.Addr
	switch {
	case source == proxy:
		return true
	case source.Addr() != proxy.Addr():
		return false
	}
	return !source.Addr().IsLoopback() || tx.Source.Transport != sipua.UDP && tx.SentBy().Addr == proxy
}

func (b *Bearer) ring(tx *sipua.ServerTx) {
	b.incoming++
	c := b.newCall(ivs.CallID{Bearer: ivs.Packet, Discovered: true, Serial: b.incoming})
	c.ringing = tx
	tx.OnCancel = func() { c.end(ivs.Released) }
	// Not 180: most callers are about to be declined, and nothing rings.
	tx.Respond(sip.StatusTrying)
	b.loop.After(&c.timer, answerTimeout, func() { c.fail(ivs.Released, errors.New("the incoming call was left unanswered")) })
	b.config.Emit(ivs.Incoming{Call: c.id})
}

func (c *call) answer() {
	tx := c.ringing
	if tx == nil {
		return
	}
	c.ringing = nil
	dialog := tx.NewDialog(c.proxy)
	err := c.openLeg(dialog, true)
	if err != nil {
		dialog.Close()
		tx.Respond(sip.StatusServiceUnavailable)
	} else {
		c.leg.Media.Expect(c.config.Offer)
		err = c.leg.Accept(tx, body.Body{})
	}
	if err != nil {
		c.fail(ivs.Refused, err)
		return
	}
	c.connect(ivs.Signalling)
}
