package leg

import (
	"cmp"
	"math/rand/v2"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// offerPatience is how long the far end may think about a re-INVITE.
const offerPatience = time.Minute

// Established says that the INVITE which this end sent has been answered.
func (l *Leg) Established() {
	l.up = true
	l.renegotiate()
}

// Accept answers an INVITE or UPDATE with the session description and with
// extra. After an error the request has been refused and nothing has changed.
func (l *Leg) Accept(tx *sipua.ServerTx, extra body.Body) error {
	content, unread := body.Read(tx.Request)
	invite, offered := tx.Request.IsInvite(), len(content.SDP) > 0
	var err error
	switch {
	case !offered && unread != nil:
		tx.Respond(sip.StatusBadRequest)
		return unread
	case l.offering && (invite || offered):
		tx.Respond(sip.StatusRequestPending)
		return nil
	case offered:
		extra.SDP, err = l.Media.Answer(content.SDP)
	case invite:
		extra.SDP, l.offering = l.Media.Offer(), true
	}
	if err != nil {
		tx.Respond(sip.StatusNotAcceptableHere)
		return err
	}
	if invite {
		l.unacked++
		tx.OnAck = func(ack *sip.Request) { l.acknowledged(tx, ack, !offered) }
	}
	l.Dialog.Accept(tx, l.Announce, extra.Write)
	return nil
}

// acknowledged leaves the call up even if no ACK came: whether the far end is
// there is judged by its media.
func (l *Leg) acknowledged(tx *sipua.ServerTx, ack *sip.Request, holdsAnswer bool) {
	if l.closed {
		return
	}
	l.unacked--
	if holdsAnswer && ack != nil {
		l.takeAnswer(ack)
	} else if holdsAnswer {
		l.offering = false
		l.Media.Withdraw()
	}
	if l.handlers.Confirmed != nil {
		l.handlers.Confirmed(tx)
	}
	l.Established()
}

func (l *Leg) takeAnswer(message sip.Message) {
	l.offering = false
	content, unread := body.Read(message)
	if err := l.Media.TakeAnswer(content.SDP); err != nil {
		l.log.Warn("cannot use an SDP answer", "error", cmp.Or(unread, err))
	}
}

// renegotiate sends a re-INVITE if the media have changed and none is open.
func (l *Leg) renegotiate() {
	if !l.up || l.offering || l.unacked > 0 || l.retry.Running() || !l.Media.Changed() {
		return
	}
	l.offering = true
	exchange := l.Dialog.Send(sip.INVITE, l.reinvited, l.Announce, body.Body{SDP: l.Media.Offer()}.Write)
	l.loop.After(&l.patience, offerPatience, exchange.Cancel)
}

func (l *Leg) reinvited(response *sip.Response, err error) {
	if l.closed || err == nil && response.IsProvisional() {
		return
	}
	l.offering = false
	l.patience.Stop()
	switch {
	case err == nil && response.IsSuccess():
		l.takeAnswer(response)
	case err == nil && response.StatusCode == sip.StatusRequestPending:
		l.Media.Postpone()
		l.loop.After(&l.retry, l.glareWait(), l.renegotiate)
	default:
		l.Media.Withdraw()
	}
	l.renegotiate()
}

// glareWait keeps two re-INVITEs from crossing twice (RFC 3261 section 14.1).
func (l *Leg) glareWait() time.Duration {
	if l.Dialog.Caller() {
		return 2100*time.Millisecond + rand.N(1900*time.Millisecond)
	}
	return rand.N(2 * time.Second)
}
