package sipua

import (
	"bufio"
	"net"
	"time"

	"github.com/emiago/sipgo/sip"
)

func (e *Endpoint) readDatagrams() {
	buffer := make([]byte, MaxMessage+1)
	for {
		n, from, err := e.udp.ReadFrom(buffer)
		if err == nil {
			e.deliver(buffer[:n], link{peer: Peer{UDP, addrPort(from)}})
		} else if !e.pause() {
			return
		}
	}
}

func (s *stream) readAll(conn net.Conn) {
	r := bufio.NewReader(conn)
	for {
		frame, err := readFrame(r)
		if err != nil {
			return
		}
		s.e.deliver(frame, link{s.peer, s})
	}
}

// deliver parses on the reader's goroutine and does the rest on the loop.
func (e *Endpoint) deliver(data []byte, from link) {
	message, refusal := parse(data)
	if message == nil {
		return
	}
	message.SetSource(from.peer.Addr.String())
	e.loop.Call(func() {
		if e.ctx.Err() != nil {
			return
		}
		if from.stream != nil {
			from.stream.used = time.Now()
		}
		e.trace(false, message)
		switch message := message.(type) {
		case *sip.Request:
			e.receiveRequest(message, from, refusal)
		case *sip.Response:
			if tx := e.clients[clientKey(message)]; tx != nil {
				tx.receive(message)
			}
		}
	})
}

func (e *Endpoint) receiveRequest(request *sip.Request, from link, refusal int) {
	if request.IsAck() {
		e.receiveAck(request)
		return
	}
	if known := e.servers[serverKey(request, request.Method)]; known != nil {
		known.repeat()
		return
	}
	tx := &ServerTx{Request: request, Source: from.peer, e: e, link: from, tag: newToken()}
	required := HeaderValue(request, "Require")
	switch {
	case refusal != 0:
		tx.Dismiss(refusal)
	case request.IsCancel():
		e.receiveCancel(tx)
	case required != "":
		tx.Dismiss(sip.StatusBadExtension, Header("Unsupported", required))
	case tagOf(request.To().Params) != "":
		e.receiveInDialog(tx)
	default:
		e.options.OnRequest(tx)
	}
}

func (e *Endpoint) receiveAck(ack *sip.Request) {
	// The ACK of a 2xx has a branch of its own, so the key is of no use.
	for _, tx := range e.servers {
		if invite := tx.Request; invite.IsInvite() && *invite.CallID() == *ack.CallID() &&
			invite.CSeq().SeqNo == ack.CSeq().SeqNo && tagOf(invite.From().Params) == tagOf(ack.From().Params) {
			tx.acknowledged(ack)
		}
	}
}

func (e *Endpoint) receiveCancel(cancel *ServerTx) {
	invite := e.servers[serverKey(cancel.Request, sip.INVITE)]
	if invite == nil {
		cancel.Dismiss(sip.StatusCallTransactionDoesNotExists)
		return
	}
	cancel.tag = invite.tag
	cancel.Respond(sip.StatusOK)
	if !invite.final {
		invite.Respond(sip.StatusRequestTerminated)
		if invite.OnCancel != nil {
			invite.OnCancel()
		}
	}
}
