package ims

import (
	"fmt"
	"strconv"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/sipua"
)

const (
	askedExpiry        = time.Hour
	longestExpiry      = 7 * 24 * time.Hour
	shortestRefresh    = 5 * time.Second
	firstRegisterRetry = 5 * time.Second
	lastRegisterRetry  = 5 * time.Minute
)

// registration is the unit's binding at the registrar (RFC 3261 section 10).
// No call waits for it.
type registration struct {
	wanted bool
	dialog *sipua.Dialog
	latest *sipua.Exchange
	expiry time.Duration
	retry  time.Duration
	next   sipua.Timer
}

func (r *registration) reset() {
	r.next.Stop()
	*r = registration{}
}

// register starts or ends the registration when the standby has changed.
func (b *Bearer) register() {
	r := &b.registration
	wanted := b.config.Password != "" && (b.standby.Register || b.standby.CallBack)
	if wanted == r.wanted {
		return
	}
	r.wanted, r.expiry, r.retry = wanted, askedExpiry, firstRegisterRetry
	if r.dialog == nil {
		identity := b.settings.identity
		r.dialog = b.endpoint.NewDialog(sip.FromHeader{Address: identity}, identity, b.settings.domain, b.proxy)
	}
	b.sendRegister()
}

func (b *Bearer) sendRegister() {
	r := &b.registration
	r.next.Stop()
	seconds := 0
	if r.wanted {
		seconds = int(r.expiry / time.Second)
	}
	var exchange *sipua.Exchange
	exchange = r.dialog.Send(sip.REGISTER, func(response *sip.Response, err error) {
		if r.latest == exchange {
			b.registrationFault = b.registered(response, err)
			b.reportHealth()
		}
	}, sipua.Header("Expires", strconv.Itoa(seconds)))
	r.latest = exchange
}

// registered plans the next REGISTER, and returns what is wrong.
func (b *Bearer) registered(response *sip.Response, err error) error {
	r := &b.registration
	switch {
	case !r.wanted:
		return nil
	case err != nil:
	case response.IsSuccess():
		r.retry = firstRegisterRetry
		b.loop.After(&r.next, max(r.granted(response)/2, shortestRefresh), b.sendRegister)
		return nil
	case response.StatusCode == sip.StatusIntervalToBrief && parseExpiry(sipua.HeaderValue(response, "Min-Expires"), 0) > r.expiry:
		r.expiry = parseExpiry(sipua.HeaderValue(response, "Min-Expires"), 0)
		b.sendRegister()
		return b.registrationFault
	default:
		err = fmt.Errorf("the registrar answered %d", response.StatusCode)
	}
	b.loop.After(&r.next, r.retry, b.sendRegister)
	r.retry = min(2*r.retry, lastRegisterRetry)
	return fmt.Errorf("SIP registration failed: %w", err)
}

// granted is the life of our binding. If address translation hides which of
// those listed is ours, the shortest is the safe guess.
func (r *registration) granted(response *sip.Response) time.Duration {
	common := parseExpiry(sipua.HeaderValue(response, "Expires"), r.expiry)
	shortest := common
	for _, header := range response.GetHeaders("Contact") {
		contact, ok := header.(*sip.ContactHeader)
		if !ok {
			continue
		}
		life := parseExpiry(contact.Params.GetOr("expires", ""), common)
		if contact.Address.Addr() == r.latest.Request().Contact().Address.Addr() {
			return life
		}
		shortest = min(shortest, life)
	}
	return shortest
}

func parseExpiry(seconds string, otherwise time.Duration) time.Duration {
	n, err := strconv.ParseUint(seconds, 10, 32)
	if err != nil {
		return otherwise
	}
	return min(time.Duration(n)*time.Second, longestExpiry)
}
