package ims

import (
	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/ivs"
)

// msdPart returns nil for what cannot be an MSD.
func msdPart(msd []byte) *body.MSD {
	if len(msd) == 0 || len(msd) > body.MaxMSD {
		return nil
	}
	return &body.MSD{ID: body.NewID(), Bytes: msd}
}

// serveRequests passes on a request for the MSD, and refuses all others in one
// INFO (RFC 8147 section 9.1.1.2).
func (c *call) serveRequests(content body.Body) {
	var refusals []body.Ack
	asked := false
	for _, control := range content.Controls {
		refusal := body.Ack{Ref: control.ID}
		for _, request := range control.Requests {
			if reason := request.Objection(); reason != "" {
				refusal.Results = append(refusal.Results, body.Result{Action: request.Action, Success: body.No, Reason: reason})
			} else {
				asked, c.lastRequest = true, control.ID
			}
		}
		if len(refusal.Results) > 0 {
			refusals = append(refusals, refusal)
		}
	}
	if len(refusals) > 0 {
		c.refuse(refusals...)
	}
	if asked {
		c.requests++
		c.config.Emit(ivs.MSDRequested{Call: c.id, Via: ivs.Signalling})
	}
}

func (c *call) refuse(refusals ...body.Ack) {
	const maxOpenRefusals = 8 // a flood of requests must not become one of ours
	if c.refusals == maxOpenRefusals {
		return
	}
	c.refusals++
	content := body.Body{Controls: []body.Control{{ID: body.NewID(), Acks: refusals}}}
	c.leg.Dialog.Send(sip.INFO, func(*sip.Response, error) { c.refusals-- }, content.Write)
}

func (c *call) sendMSD(msd []byte) {
	failed := ivs.TransportFailed{Call: c.id, Via: ivs.Signalling}
	if c.requests == 0 { // an MSD is never sent unasked
		c.config.Emit(failed)
		return
	}
	c.requests--
	c.transfer++
	transfer, part := c.transfer, msdPart(msd)
	if part == nil {
		c.refuse(body.Ack{Ref: c.lastRequest, Results: []body.Result{{Action: body.SendData, Success: body.No, Reason: body.Unable}}})
		if msd != nil {
			c.config.Emit(failed)
		}
		return
	}
	c.leg.Dialog.Send(sip.INFO, func(response *sip.Response, err error) {
		switch {
		case c.over || c.transfer != transfer:
		case err == nil && response.IsSuccess():
			c.config.Emit(ivs.MSDReceived{Call: c.id, Via: ivs.Signalling})
		default:
			c.config.Emit(failed)
		}
	}, body.Body{MSD: part}.Write)
}
