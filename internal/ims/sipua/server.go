package sipua

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/emiago/sipgo/sip"
)

// maxRemembered bounds the requests that are kept to recognise their repeats.
const maxRemembered = 128

// ServerTx is a request that was received, and the way to answer it.
type ServerTx struct {
	Request *sip.Request
	Source  Peer
	// OnCancel hears that an INVITE was cancelled; the 487 has been sent.
	OnCancel func()
	// OnAck gets the ACK of an INVITE's final response, or nil if none came.
	OnAck func(*sip.Request)

	e              *Endpoint
	link           link
	tag            string
	response       *sip.Response
	final          bool
	resend, expiry Timer
}

func serverKey(request *sip.Request, method sip.RequestMethod) string {
	via := request.Via()
	return fmt.Sprintln(via.Params.GetOr("branch", ""), via.SentBy(), request.CallID().Value(), request.CSeq().SeqNo, method)
}

// Respond sends a response, and again whenever the request is repeated. The
// final response to an INVITE is repeated until it is acknowledged.
func (tx *ServerTx) Respond(status int, contents ...Content) {
	if tx.final {
		return
	}
	tx.Dismiss(status, contents...)
	tx.final = status >= sip.StatusOK
	tx.remember()
	if !tx.final {
		return
	}
	if tx.Request.IsInvite() && (tx.Source.Transport == UDP || tx.response.IsSuccess()) {
		tx.resendAfter(t1)
	}
	tx.e.loop.After(&tx.expiry, transactionTimeout, func() {
		tx.forget()
		tx.acknowledged(nil)
	})
}

// Dismiss sends a response once and keeps no state, so that a stranger's
// requests cost no memory.
func (tx *ServerTx) Dismiss(status int, contents ...Content) {
	tx.response = sip.NewResponseFromRequest(tx.Request, status, reasonPhrases[status], nil)
	if status > sip.StatusTrying && tagOf(tx.Request.To().Params) == "" {
		tx.response.To().Params.Add("tag", tx.tag)
	}
	fill(tx.response, contents)
	tx.repeat()
}

func (tx *ServerTx) remember() {
	key := serverKey(tx.Request, tx.Request.Method)
	if tx.e.servers[key] == nil && len(tx.e.servers) >= maxRemembered {
		tx.e.forgetOne()
	}
	tx.e.servers[key] = tx
}

// forgetOne drops a finished transaction, by choice one that nobody awaits.
func (e *Endpoint) forgetOne() {
	for _, tx := range e.servers {
		if tx.final && tx.OnAck == nil {
			tx.forget()
			return
		}
	}
}

func (tx *ServerTx) forget() {
	tx.resend.Stop()
	tx.expiry.Stop()
	delete(tx.e.servers, serverKey(tx.Request, tx.Request.Method))
}

func (tx *ServerTx) resendAfter(gap time.Duration) {
	tx.e.loop.After(&tx.resend, gap, func() {
		tx.repeat()
		tx.resendAfter(min(2*gap, t2))
	})
}

// repeat sends the latest response (RFC 3261 section 18.2.2, RFC 3581). One
// that cannot be sent is as one lost on the way: the peer asks again.
func (tx *ServerTx) repeat() {
	response := tx.response
	send := func(l link, err error) {
		if err == nil {
			_ = tx.e.send(l, response)
		}
	}
	if s := tx.link.stream; s != nil && !s.closed || s == nil && tx.Request.Via().Params.Has("rport") {
		send(tx.link, nil)
	} else if tx.e.ctx.Err() == nil {
		tx.e.reach(tx.SentBy(), send)
	}
}

// SentBy is the source, with the port at which its Via says that it listens.
func (tx *ServerTx) SentBy() Peer {
	port := uint16(tx.Request.Via().Port)
	if port == 0 {
		port = tx.Source.Transport.DefaultPort()
	}
	return Peer{tx.Source.Transport, netip.AddrPortFrom(tx.Source.Addr.Addr(), port)}
}

func (tx *ServerTx) acknowledged(ack *sip.Request) {
	if !tx.final {
		return
	}
	tx.resend.Stop()
	if onAck := tx.OnAck; onAck != nil {
		tx.OnAck = nil
		onAck(ack)
	}
}
