package sippsap

import (
	"errors"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// RequestMSD asks the vehicle for a fresh MSD.
func (p *PSAP) RequestMSD() error { return p.Request(body.MSDRequest()) }

// Request asks the vehicle for any action, such as "honk".
func (p *PSAP) Request(request body.Request) error {
	content := body.Body{Controls: []body.Control{{ID: body.NewID(), Requests: []body.Request{request}}}}
	return p.inCall(func(c *call) { c.leg.Dialog.Send(sip.INFO, p.report("request"), content.Write) })
}

// HangUp clears, cancels or turns away the call in hand.
func (p *PSAP) HangUp() error {
	return p.operate(func() error {
		if p.call == nil {
			return media.ErrNoCall
		}
		c := p.call
		c.whenSettled(func() { c.hangUp(ByOperator) })
		return nil
	})
}

// CallBack calls the vehicle that last called or registered, offering these
// media beside speech.
func (p *PSAP) CallBack(offer ...media.Medium) error {
	return p.operate(func() error {
		if p.vehicle == nil {
			return errors.New("no vehicle has called or registered")
		} else if p.call != nil {
			return errors.New("a call is in hand")
		}
		c := &call{PSAP: p}
		desk := sip.FromHeader{Address: sip.Uri{Scheme: "sip", User: "psap", Host: realm}}
		if err := c.openLeg(p.endpoint.NewDialog(desk, p.vehicle.identity, p.vehicle.contact, p.nextHop)); err != nil {
			return err
		}
		p.call = c
		c.leg.Media.Propose(offer)
		c.invite = c.leg.Dialog.Send(sip.INVITE, c.calledBack,
			sipua.Header("Priority", "psap-callback"), c.leg.Announce, body.Body{SDP: c.leg.Media.Offer()}.Write)
		return nil
	})
}

func (c *call) calledBack(response *sip.Response, err error) {
	if err == nil && response.IsProvisional() {
		return
	}
	c.invite = nil
	c.report("call-back")(response, err)
	if err != nil || !response.IsSuccess() {
		c.end(Declined)
		return
	}
	content, _ := body.Read(response) // without SDP the answer fails
	if c.leg.Media.TakeAnswer(content.SDP) != nil {
		c.leg.Dialog.Bye()
		c.end(Declined)
		return
	}
	c.connect(Connected{CallBack: true})
	c.settle()
	c.leg.Established()
}

// setDead makes the PSAP deaf and mute on every socket, or brings it back.
func (p *PSAP) setDead(dead bool) { p.network.dead.Store(dead) }

func (p *PSAP) operate(f func() error) error {
	err := errors.New("the PSAP has stopped")
	p.loop.Call(func() { err = f() })
	return err
}

func (p *PSAP) inCall(f func(*call)) error {
	return p.operate(func() error {
		c := p.call
		if c == nil || !c.connected {
			return media.ErrNoCall
		}
		c.whenSettled(func() { f(c) })
		return nil
	})
}

func (c *call) whenSettled(f func()) {
	if !c.connected || c.settled {
		f()
		return
	}
	c.held = append(c.held, func() {
		if c.call == c {
			f()
		}
	})
}

func (p *PSAP) report(to string) sipua.Reply {
	return func(response *sip.Response, err error) {
		if err != nil {
			p.config.Emit(Responded{To: to})
		} else if !response.IsProvisional() {
			p.config.Emit(Responded{To: to, Status: response.StatusCode})
		}
	}
}
