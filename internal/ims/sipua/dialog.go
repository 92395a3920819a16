package sipua

import (
	"net/netip"
	"slices"

	"github.com/emiago/sipgo/sip"
)

// Dialog is a call, from its first INVITE, or a series of registrations.
type Dialog struct {
	// NextHop says where requests go.
	NextHop func() Peer
	// OnRequest must respond to each request within the dialog.
	OnRequest func(*ServerTx)

	e         *Endpoint
	callID    string
	local     sip.FromHeader
	remote    sip.ToHeader
	target    sip.Uri
	routes    []string
	localSeq  uint32
	remoteSeq uint32
	caller    bool
}

type dialogKey struct{ callID, localTag string }

func (d *Dialog) key() dialogKey { return dialogKey{d.callID, tagOf(d.local.Params)} }

// NewDialog prepares for requests from one party to another, sent to target.
func (e *Endpoint) NewDialog(from sip.FromHeader, to, target sip.Uri, nextHop func() Peer) *Dialog {
	from.Params = sip.HeaderParams{{K: "tag", V: newToken()}}
	return &Dialog{
		NextHop: nextHop, e: e, callID: newToken(), local: from, remote: sip.ToHeader{Address: to}, target: target, caller: true,
	}
}

// NewDialog returns the dialog that answering this INVITE sets up.
func (tx *ServerTx) NewDialog(nextHop func() Peer) *Dialog {
	invite := tx.Request
	d := &Dialog{
		NextHop: nextHop, e: tx.e, callID: invite.CallID().Value(), local: invite.To().AsFrom(), remote: invite.From().AsTo(),
		target: invite.From().Address, routes: recordedRoute(invite), remoteSeq: invite.CSeq().SeqNo,
	}
	d.local.Params = sip.HeaderParams{{K: "tag", V: tx.tag}}
	d.retarget(invite.Contact())
	tx.e.dialogs[d.key()] = d
	return d
}

// confirm takes the far end's half of the dialog from its 2xx.
func (d *Dialog) confirm(response *sip.Response) {
	d.remote = *response.To()
	d.routes = recordedRoute(response)
	slices.Reverse(d.routes)
	d.retarget(response.Contact())
}

func (d *Dialog) confirmed() bool { return d.remote.Params.Has("tag") }

func recordedRoute(message sip.Message) []string {
	var routes []string
	for _, header := range message.GetHeaders("Record-Route") {
		routes = append(routes, header.Value())
	}
	return routes
}

// retarget takes only a SIP address, so that no peer can have us send a
// request to a service URN.
func (d *Dialog) retarget(contact *sip.ContactHeader) {
	if contact != nil && (contact.Address.Scheme == "sip" || contact.Address.Scheme == "sips") {
		d.target = contact.Address
	}
}

// Caller reports whether this end began the dialog.
func (d *Dialog) Caller() bool { return d.caller }

// Close forgets the dialog: further requests in it get 481.
func (d *Dialog) Close() { delete(d.e.dialogs, d.key()) }

// Bye closes the dialog and tells the far end.
func (d *Dialog) Bye() {
	d.Close()
	d.Send(sip.BYE, ignoreReply)
}

// Accept answers an INVITE or UPDATE with 200.
func (d *Dialog) Accept(tx *ServerTx, contents ...Content) {
	d.retarget(tx.Request.Contact())
	tx.Respond(sip.StatusOK, append(slices.Clip(contents), d.Contact(tx))...)
}

// Contact returns our Contact, for a response to tx.
func (d *Dialog) Contact(tx *ServerTx) Content {
	return func(message sip.Message) { message.AppendHeader(d.contact(tx.Source.Transport, tx.e.local(tx.link))) }
}

func (d *Dialog) contact(transport Transport, local netip.AddrPort) *sip.ContactHeader {
	uri := sip.Uri{Scheme: "sip", User: d.local.Address.User, Host: local.Addr().WithZone("").String(), Port: int(local.Port())}
	if transport != UDP {
		uri.UriParams.Add("transport", string(transport))
	}
	if !d.e.Addr(transport).IsValid() {
		uri.UriParams.Add("ob", "") // only this connection reaches us (RFC 5626)
	}
	return &sip.ContactHeader{Address: uri}
}

func (d *Dialog) request(method sip.RequestMethod, seq uint32, contents []Content) *sip.Request {
	request := sip.NewRequest(method, d.target)
	for _, route := range d.routes {
		request.AppendHeader(sip.NewHeader("Route", route))
	}
	callID, hops := sip.CallIDHeader(d.callID), sip.MaxForwardsHeader(70)
	request.AppendHeader(&hops)
	request.AppendHeader(sip.HeaderClone(&d.local))
	request.AppendHeader(sip.HeaderClone(&d.remote))
	request.AppendHeader(&callID)
	request.AppendHeader(&sip.CSeqHeader{SeqNo: seq, MethodName: method})
	fill(request, contents)
	return request
}

func (e *Endpoint) receiveInDialog(tx *ServerTx) {
	request := tx.Request
	d := e.dialogs[dialogKey{request.CallID().Value(), tagOf(request.To().Params)}]
	switch {
	case d == nil || tagOf(d.remote.Params) != tagOf(request.From().Params):
		tx.Dismiss(sip.StatusCallTransactionDoesNotExists)
	case request.CSeq().SeqNo < d.remoteSeq:
		tx.Dismiss(sip.StatusInternalServerError)
	default:
		d.remoteSeq = request.CSeq().SeqNo
		d.OnRequest(tx)
	}
}
