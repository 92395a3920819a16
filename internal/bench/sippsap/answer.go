package sippsap

import (
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/leg"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/textfile"
)

// refusals holds the status of each answer that is not a 200.
var refusals = map[Answer]int{
	Busy486: sip.StatusBusyHere, Busy600: sip.StatusGlobalBusyEverywhere, Busy603: sip.StatusGlobalDecline,
	BusyNoAck: sip.StatusBusyHere, Refuse: sip.StatusServiceUnavailable,
}

func (p *PSAP) serve(tx *sipua.ServerTx) {
	switch tx.Request.Method {
	case sip.INVITE:
		p.invited(tx, p.Behaviour())
	case sip.REGISTER:
		p.register(tx)
	case sip.OPTIONS:
		tx.Dismiss(sip.StatusOK, leg.Abilities)
	default:
		tx.Dismiss(sip.StatusMethodNotAllowed, leg.Abilities)
	}
}

func (p *PSAP) invited(tx *sipua.ServerTx, behaviour Behaviour) {
	if behaviour.Challenge && !p.authorised(tx, sip.StatusProxyAuthRequired, "Proxy-Authenticate", "Proxy-Authorization") {
		return
	}
	callID := tx.Request.CallID().Value()
	if behaviour.Answer == Silent && p.ignored == callID {
		return // a repeat
	}
	if p.call != nil {
		p.call.hangUp(Replaced)
	}
	content, err := body.Read(tx.Request)
	if err != nil {
		p.config.Log.Warn("cannot read all of an INVITE", "error", err)
	}
	p.note(tx)
	p.config.Emit(describe(tx, content))
	if behaviour.Answer == Silent {
		p.ignored = callID
		return
	}
	c := &call{PSAP: p, ringing: tx}
	p.call = c
	tx.OnCancel = func() { c.end(ByVehicle) }
	tx.Respond(sip.StatusTrying)
	if behaviour.Answer == Ring || behaviour.RingFor > 0 && behaviour.Answer != Trying {
		tx.Respond(sip.StatusRinging)
	}
	if behaviour.Answer != Ring && behaviour.Answer != Trying {
		p.loop.After(&c.timer, behaviour.RingFor, func() { c.answer(behaviour.Answer, content.MSD) })
	}
}

func describe(tx *sipua.ServerTx, content body.Body) Invited {
	privacy := sipua.HeaderValue(tx.Request, "Privacy")
	if content.Location != nil {
		content.Location.Entity = textfile.Printable(content.Location.Entity)
	}
	return Invited{
		Target:    textfile.Printable(tx.Request.Recipient.String()),
		From:      textfile.Printable(tx.Request.From().Address.String()),
		Transport: tx.Source.Transport,
		Private:   privacy != "" && !strings.EqualFold(privacy, "none"),
		Location:  content.Location,
		CanResend: slices.ContainsFunc(content.Controls, func(control body.Control) bool {
			return slices.Contains(control.Capabilities, body.MSDRequest())
		}),
	}
}

// acknowledgement returns the control block that an answer gives an MSD.
func acknowledgement(answer Answer, msd *body.MSD) body.Body {
	if msd == nil || answer == NoAck || answer == BusyNoAck || answer == Refuse {
		return body.Body{}
	}
	ack := body.Ack{Ref: msd.ID, Received: body.Yes}
	if answer == NegativeAck {
		ack.Received = body.No
	}
	if answer == WrongAck {
		ack.Ref = body.NewID()
	}
	return body.Body{Controls: []body.Control{{ID: body.NewID(), Acks: []body.Ack{ack}}}}
}

func (c *call) answer(answer Answer, msd *body.MSD) {
	tx, control := c.ringing, acknowledgement(answer, msd)
	c.ringing = nil
	status, refused := refusals[answer]
	if refused {
		tx.Respond(status, control.Write)
	} else if err := c.accept(tx, control); err != nil {
		c.config.Log.Warn("cannot accept a call", "error", err)
		c.end(Declined)
		return
	}
	confirmed := msd != nil && control.Confirms(msd.ID)
	if confirmed {
		c.config.Emit(MSDReceived{MSD: msd.Bytes})
	}
	if refused {
		c.end(Declined)
	} else {
		c.connect(Connected{Confirmed: confirmed})
	}
}

func (c *call) accept(tx *sipua.ServerTx, control body.Body) error {
	dialog := tx.NewDialog(c.nextHop)
	if err := c.openLeg(dialog); err != nil {
		dialog.Close()
		tx.Respond(sip.StatusServiceUnavailable)
		return err
	}
	return c.leg.Accept(tx, control)
}
