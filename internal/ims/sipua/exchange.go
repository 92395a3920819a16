package sipua

import (
	"maps"
	"slices"

	"github.com/emiago/sipgo/sip"
)

// maxChallenges allows for a proxy's challenge, a server's and a stale nonce.
const maxChallenges = 3

// Exchange is a request on its way, through any digest challenges.
type Exchange struct {
	d           *Dialog
	method      sip.RequestMethod
	contents    []Content
	reply       Reply
	tx          *clientTx
	challenges  int
	credentials map[string]string // by header name
	acks        map[string]func() // by the To tag of the 2xx
}

// Send sends a request in the dialog. For an INVITE, reply also gets
// provisional responses, and the final one has been acknowledged.
func (d *Dialog) Send(method sip.RequestMethod, reply Reply, contents ...Content) *Exchange {
	x := &Exchange{d: d, method: method, contents: contents, reply: reply, credentials: map[string]string{}, acks: map[string]func(){}}
	x.attempt()
	return x
}

// Cancel gives up an INVITE. If a 2xx crosses the CANCEL, the call that it
// sets up is ended at once. Nothing more is reported, except for a re-INVITE.
func (x *Exchange) Cancel() {
	if !x.d.confirmed() {
		x.reply = ignoreReply
	}
	x.tx.cancel()
}

// Request returns the request as it was last sent.
func (x *Exchange) Request() *sip.Request { return x.tx.request }

func (x *Exchange) attempt() {
	d := x.d
	d.localSeq++
	tx := &clientTx{e: d.e, request: d.request(x.method, d.localSeq, slices.Concat(x.authorisation(), x.contents)), reply: x.receive}
	x.tx = tx
	peer := d.NextHop()
	d.e.route(tx.request, peer, func(l link, err error) {
		if err == nil && tx.cancelled {
			err = ErrTimeout
		}
		if err != nil {
			tx.fail(err)
			return
		}
		if x.method == sip.INVITE || x.method == sip.REGISTER {
			tx.request.AppendHeaderAfter(d.contact(peer.Transport, d.e.local(l)), "CSeq")
		}
		tx.request.PrependHeader(d.e.via(l, newBranch()))
		tx.start(l)
	})
}

func (x *Exchange) authorisation() []Content {
	var contents []Content
	for _, name := range slices.Sorted(maps.Keys(x.credentials)) {
		contents = append(contents, Header(name, x.credentials[name]))
	}
	return contents
}

func (x *Exchange) receive(response *sip.Response, err error) {
	switch {
	case err == nil && !x.tx.cancelled && x.answerChallenge(response):
		x.attempt()
	case err == nil && x.method == sip.INVITE && response.IsSuccess():
		x.accepted(response)
	default:
		x.reply(response, err)
	}
}

func (x *Exchange) accepted(response *sip.Response) {
	tag := tagOf(response.To().Params)
	if ack := x.acks[tag]; ack != nil {
		ack()
		return
	}
	const maxForks = 8
	d, first := x.d, !x.tx.request.To().Params.Has("tag")
	unwanted := first && (x.tx.cancelled || len(x.acks) > 0)
	switch {
	case len(x.acks) == maxForks, !first && len(x.acks) > 0:
		return
	case unwanted:
		fork := *d
		d = &fork
		d.confirm(response)
	case first:
		d.confirm(response)
		d.e.dialogs[d.key()] = d
	default:
		d.retarget(response.Contact())
	}
	x.acks[tag] = x.acknowledger(d)
	x.acks[tag]()
	if unwanted {
		d.Send(sip.BYE, ignoreReply)
	} else {
		x.reply(response, nil)
	}
}

// acknowledger returns what sends the ACK of a 2xx, as often as that comes.
// The ACK follows the INVITE's link, so that nothing overtakes it.
func (x *Exchange) acknowledger(d *Dialog) func() {
	ack := d.request(sip.ACK, x.tx.request.CSeq().SeqNo, x.authorisation())
	return func() {
		d.e.route(ack, x.tx.link.peer, func(l link, err error) {
			if err != nil {
				return
			}
			if ack.Via() == nil {
				ack.PrependHeader(d.e.via(l, newBranch()))
			}
			_ = d.e.send(l, ack) // the 2xx is repeated if this is lost
		})
	}
}
