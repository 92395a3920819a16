package ims

import (
	"errors"
	"fmt"
	"math/bits"
	"strings"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// The service URNs of RFC 5031 and RFC 8147.
const (
	emergencyURN = "urn:service:sos"
	manualURN    = emergencyURN + ".ecall.manual"
	automaticURN = emergencyURN + ".ecall.automatic"
	testURN      = "urn:service:test.sos.ecall"
)

// target returns whom a dial calls.
func (b *Bearer) target(dial ivs.Dial) (sip.Uri, error) {
	switch {
	case !b.config.Live && dial.Kind.IsEmergency():
		return sip.Uri{}, sipua.ErrForbidden
	case dial.Kind == ivs.Manual:
		return urn(manualURN)
	case dial.Kind == ivs.Automatic:
		return urn(automaticURN)
	case dial.Kind == ivs.Emergency:
		return urn(serviceURN(dial.Services))
	case dial.Kind == ivs.Test && dial.Number == "":
		return urn(testURN)
	case dial.Kind != ivs.Test && dial.Kind != ivs.Reconfiguration && dial.Kind != ivs.Ordinary:
		return sip.Uri{}, fmt.Errorf("a call of kind %s cannot be placed", dial.Kind)
	case !dial.Number.Valid():
		return sip.Uri{}, errors.New("the call has no valid number")
	case b.forbids(dial.Number):
		return sip.Uri{}, sipua.ErrForbidden
	}
	uri := b.settings.domain
	if uri.User = string(dial.Number); strings.HasPrefix(uri.User, "+") {
		uri.UriParams = sip.HeaderParams{{K: "user", V: "phone"}}
	}
	return uri, nil
}

// serviceURN names one sub-service at most, so a call for several goes to the
// general emergency centre.
func serviceURN(services ivs.Services) string {
	if bits.OnesCount8(uint8(services)) != 1 || services > ivs.Mountain {
		return emergencyURN
	}
	return emergencyURN + "." + services.String()
}

func urn(text string) (uri sip.Uri, err error) {
	err = sip.ParseUri(text, &uri)
	return uri, err
}

func (b *Bearer) forbids(number ivs.Number) bool {
	return !b.config.Live && number.Valid() && number.MayBeEmergency(b.config.EmergencyNumbers())
}

// permit repeats the guard at the socket, whatever built the request. One
// inside a dialog starts no call, so the far end's Contact may be any number.
func (b *Bearer) permit(request *sip.Request) bool {
	if !b.config.Live && strings.HasPrefix(strings.ToLower(request.Recipient.String()), emergencyURN) {
		return false
	}
	return request.To().Params.Has("tag") || !b.forbids(ivs.Number(request.Recipient.User))
}
