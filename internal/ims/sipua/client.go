package sipua

import (
	"errors"
	"time"

	"github.com/emiago/sipgo/sip"
)

// ErrTimeout is the failure of a request that had no final response in time.
var ErrTimeout = errors.New("no response")

// Reply gets each response to a request, or the reason why none will come.
type Reply func(*sip.Response, error)

// ignoreReply is the Reply of a request whose fate changes nothing.
func ignoreReply(*sip.Response, error) {}

type clientState uint8

const (
	connecting clientState = iota
	calling
	proceeding
	completed
)

// clientTx sends one request until it is answered (RFC 3261 section 17.1).
type clientTx struct {
	e              *Endpoint
	key            string
	request        *sip.Request
	link           link
	reply          Reply
	state          clientState
	cancelled      bool
	resend, expiry Timer
}

func clientKey(message sip.Message) string {
	return message.Via().Params.GetOr("branch", "") + " " + string(message.CSeq().MethodName)
}

// start sends a request that has its Via.
func (tx *clientTx) start(l link) {
	tx.link, tx.state, tx.key = l, calling, clientKey(tx.request)
	tx.e.clients[tx.key] = tx
	tx.expire()
	if err := tx.e.send(l, tx.request); err != nil {
		tx.fail(err)
	} else if l.stream == nil {
		tx.resendAfter(t1)
	}
}

func (tx *clientTx) resendAfter(gap time.Duration) {
	tx.e.loop.After(&tx.resend, gap, func() {
		_ = tx.e.send(tx.link, tx.request) // as good as lost on the way
		if gap *= 2; !tx.request.IsInvite() {
			gap = min(gap, t2)
		}
		tx.resendAfter(gap)
	})
}

func (tx *clientTx) expire() {
	tx.e.loop.After(&tx.expiry, transactionTimeout, func() { tx.fail(ErrTimeout) })
}

// fail never calls back from within the call that made the request.
func (tx *clientTx) fail(err error) {
	tx.forget()
	if tx.state != completed {
		tx.state = completed
		tx.e.loop.Post(func() { tx.reply(nil, err) })
	}
}

func (tx *clientTx) forget() {
	tx.resend.Stop()
	tx.expiry.Stop()
	delete(tx.e.clients, tx.key)
}

func (tx *clientTx) receive(response *sip.Response) {
	switch {
	case tx.request.IsInvite():
		tx.receiveForInvite(response)
	case !response.IsProvisional():
		tx.state = completed
		tx.forget()
		tx.reply(response, nil)
	}
}

// receiveForInvite passes on every 2xx, for the dialog to acknowledge.
func (tx *clientTx) receiveForInvite(response *sip.Response) {
	tx.resend.Stop()
	before := tx.state
	switch {
	case response.IsProvisional() && before == calling:
		tx.state = proceeding
		tx.expiry.Stop()
		if tx.cancelled {
			tx.cancel()
		}
	case !response.IsProvisional() && before != completed:
		tx.state = completed
		tx.expire()
	}
	if response.StatusCode >= 300 {
		_ = tx.e.send(tx.link, tx.companion(sip.ACK, response.To())) // the response is repeated if this is lost
	}
	if before != completed || response.IsSuccess() {
		tx.reply(response, nil)
	}
}

// cancel gives up an INVITE. The CANCEL itself has to wait for a provisional
// response (RFC 3261 section 9.1).
func (tx *clientTx) cancel() {
	tx.cancelled = true
	tx.resend.Stop()
	if tx.state == proceeding {
		tx.expire()
		cancel := &clientTx{e: tx.e, request: tx.companion(sip.CANCEL, tx.request.To()), reply: ignoreReply}
		cancel.start(tx.link)
	}
}

// companion makes the CANCEL or ACK that shares the INVITE's branch.
func (tx *clientTx) companion(method sip.RequestMethod, to *sip.ToHeader) *sip.Request {
	request := sip.NewRequest(method, tx.request.Recipient)
	for _, name := range []string{"Via", "Route", "Max-Forwards", "From", "Call-ID"} {
		sip.CopyHeaders(name, tx.request, request)
	}
	request.AppendHeader(sip.HeaderClone(to))
	request.AppendHeader(&sip.CSeqHeader{SeqNo: tx.request.CSeq().SeqNo, MethodName: method})
	request.SetBody(nil)
	return request
}
