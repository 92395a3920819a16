package ims

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/version"
	"github.com/ecall/ecall/ivs"
)

// ringTimeout is how long a PSAP may ring without saying so again, which it
// should every minute (RFC 3261 section 13.3.1.1).
const ringTimeout = 3 * time.Minute

// attempt is a call that we place, until its final response.
type attempt struct {
	*call
	dial      ivs.Dial
	msd       body.ID
	answerSDP []byte // which may have come with a provisional response
	heard     bool
	// bare is true once the far end has refused the parts beside the SDP.
	bare bool
}

func (b *Bearer) dial(dial ivs.Dial) {
	a := &attempt{call: b.newCall(dial.Call), dial: dial}
	if err := a.prepare(); err != nil {
		a.failed(err)
		return
	}
	if dial.Kind != ivs.Reconfiguration && dial.Kind != ivs.Ordinary {
		a.leg.Media.Propose(b.config.Offer)
	}
	b.loop.After(&a.timer, b.config.SetupTimeout, a.timedOut)
	a.sendInvite()
	b.config.Emit(ivs.Dialling{Call: dial.Call})
}

func (a *attempt) prepare() error {
	target, err := a.target(a.dial)
	if err != nil {
		return err
	}
	if a.endpoint == nil {
		return errors.New("the SIP sockets are not open")
	}
	from := sip.FromHeader{Address: a.settings.identity}
	if a.dial.Withhold {
		from = sip.FromHeader{DisplayName: "Anonymous", Address: anonymous()}
	}
	return a.openLeg(a.endpoint.NewDialog(from, target, target, a.proxy), a.dial.Kind.CarriesMSD())
}

func (a *attempt) sendInvite() {
	a.msd, a.answerSDP = "", nil
	dial, content := a.dial, body.Body{SDP: a.leg.Media.Offer()}
	if dial.Kind.CarriesMSD() && !a.bare {
		content.Controls = []body.Control{{ID: body.NewID(), Capabilities: []body.Request{body.MSDRequest()}}}
		if content.MSD = msdPart(dial.MSD); content.MSD != nil {
			a.msd = content.MSD.ID
		}
	}
	location := body.Location{Entity: a.settings.identity.String(), Latitude: dial.Location.Latitude, Longitude: dial.Location.Longitude}
	if dial.Location.Known && location.Valid() && !dial.Withhold && !a.bare && (dial.Kind.IsEmergency() || dial.Kind == ivs.Test) {
		content.Location = &location
	}
	contents := []sipua.Content{sipua.Header("User-Agent", "ecalld/"+version.String()), a.leg.Announce, content.Write}
	if dial.Withhold {
		contents = append(contents, sipua.Header("Privacy", "id"))
	}
	a.invite = a.leg.Dialog.Send(sip.INVITE, a.replied, contents...)
}

func (a *attempt) timedOut() {
	if !a.heard {
		a.endpoint.Distrust(a.path.proxy.Addr)
	}
	a.failed(sipua.ErrTimeout)
}

func (a *attempt) failed(err error) {
	switch {
	case errors.Is(err, sipua.ErrForbidden):
		a.fail(ivs.Forbidden, err)
	case errors.Is(err, sipua.ErrTimeout):
		a.fail(ivs.Unreachable, err)
	default:
		a.fail(ivs.Refused, err)
	}
}

func (a *attempt) replied(response *sip.Response, err error) {
	if err != nil {
		a.failed(err)
		return
	}
	a.heard = true
	content, err := body.Read(response)
	if err != nil {
		a.config.Log.Warn("cannot read all of a SIP response", "call", a.id, "error", err)
	}
	if len(content.SDP) > 0 {
		a.answerSDP = content.SDP
	}
	switch {
	case response.StatusCode == sip.StatusTrying: // the proxy's, which says nothing of the PSAP
	case response.IsProvisional():
		a.loop.After(&a.timer, ringTimeout, a.timedOut)
	case response.IsSuccess():
		a.answered(content.Confirms(a.msd))
	default:
		a.declined(response.StatusCode, content.Confirms(a.msd))
	}
}

func (a *attempt) answered(confirmed bool) {
	a.invite = nil
	if err := a.leg.Media.TakeAnswer(a.answerSDP); err != nil {
		// No Acknowledged: the call rules must go on looking for a voice path.
		a.leg.Dialog.Bye()
		a.failed(err)
		return
	}
	via := ivs.InBand
	if confirmed {
		via = ivs.Signalling
		a.acknowledge()
	}
	a.connect(via)
	a.leg.Established()
}

func (a *attempt) declined(status int, confirmed bool) {
	a.invite = nil
	busy := []int{sip.StatusBusyHere, sip.StatusGlobalBusyEverywhere, sip.StatusGlobalDecline}
	unfit := []int{sip.StatusNotAcceptableHere, sip.StatusGlobalNotAcceptable, sip.StatusRequestEntityTooLarge, sip.StatusMessageTooLarge}
	switch {
	case confirmed && slices.Contains(busy, status):
		a.acknowledge()
		a.end(ivs.Busy)
	case slices.Contains(unfit, status) && a.leg.Media.Withdraw():
		// The other media must not cost the call: try speech alone.
		a.sendInvite()
	case !a.bare && a.refusesMultipart(status):
		a.bare = true
		a.leg.Media.Postpone()
		a.sendInvite()
	default:
		a.failed(fmt.Errorf("the INVITE was answered with %d", status))
	}
}

// refusesMultipart recognises a far end that wants SDP alone, which leaves the
// MSD to the in-band modem. Plain phones say so with 400 or 500, but only a
// test call can afford to act on a guess.
func (a *attempt) refusesMultipart(status int) bool {
	guess := status == sip.StatusBadRequest || status == sip.StatusInternalServerError
	return status == sip.StatusUnsupportedMediaType || guess && a.dial.Kind == ivs.Test
}

func (a *attempt) acknowledge() {
	a.config.Emit(ivs.Acknowledged{Call: a.id, Via: ivs.Signalling, Value: ivs.AckPositive})
}
