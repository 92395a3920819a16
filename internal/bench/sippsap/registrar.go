package sippsap

import (
	"cmp"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"

	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/textfile"
)

const realm = "psap.invalid"

// vehicle is how to reach one that has called or registered.
type vehicle struct {
	identity, contact sip.Uri
	source            sipua.Peer
}

// note remembers the sender of a REGISTER or INVITE.
func (p *PSAP) note(tx *sipua.ServerTx) {
	p.vehicle = &vehicle{identity: tx.Request.From().Address, contact: tx.Request.From().Address, source: tx.Source}
	if contact := tx.Request.Contact(); contact != nil {
		p.vehicle.contact = contact.Address
	}
}

// nextHop is the way that the vehicle last came by or, failing that, the port
// of its Contact. The PSAP sends to no host but the one that it heard from.
func (p *PSAP) nextHop() sipua.Peer {
	v := p.vehicle
	transport := sipua.Transport(strings.ToLower(v.contact.UriParams.GetOr("transport", string(sipua.UDP))))
	if v.source.Transport == sipua.UDP || transport != sipua.UDP && p.endpoint.Connected(v.source) {
		return v.source
	}
	port := cmp.Or(uint16(v.contact.Port), transport.DefaultPort())
	return sipua.Peer{Transport: transport, Addr: netip.AddrPortFrom(v.source.Addr.Addr(), port)}
}

func (p *PSAP) register(tx *sipua.ServerTx) {
	if p.config.Password != "" && !p.authorised(tx, sip.StatusUnauthorized, "WWW-Authenticate", "Authorization") {
		return
	}
	asked, contact := sipua.HeaderValue(tx.Request, "Expires"), tx.Request.Contact()
	if contact == nil {
		tx.Respond(sip.StatusOK)
		return
	}
	seconds := int(p.config.Expiry / time.Second)
	if n, err := strconv.Atoi(contact.Params.GetOr("expires", asked)); err == nil {
		seconds = max(0, min(seconds, n))
	}
	if seconds == 0 {
		tx.Respond(sip.StatusOK)
	} else {
		p.note(tx)
		tx.Respond(sip.StatusOK, sipua.Header("Contact", "<"+contact.Address.String()+">;expires="+strconv.Itoa(seconds)))
	}
	p.config.Emit(Registered{Identity: textfile.Printable(tx.Request.To().Address.String()), Seconds: seconds})
}

// authorised checks a request's credentials, and challenges it if they fail.
func (p *PSAP) authorised(tx *sipua.ServerTx, status int, ask, answer string) bool {
	challenge := &digest.Challenge{Realm: realm, Nonce: p.nonce, Algorithm: "MD5", QOP: []string{"auth"}}
	if given, err := digest.ParseCredentials(sipua.HeaderValue(tx.Request, answer)); err == nil {
		right, err := digest.Digest(challenge, digest.Options{
			Method: string(tx.Request.Method), URI: given.URI, Count: given.Nc, Cnonce: given.Cnonce,
			Username: cmp.Or(p.config.User, given.Username), Password: p.config.Password,
		})
		if err == nil && right.Response == given.Response {
			return true
		}
	}
	tx.Respond(status, sipua.Header(ask, challenge.String()))
	return false
}
