package sipua

import (
	"errors"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/textfile"
)

const (
	// maxDatagram is the size above which a request should not go over UDP
	// (RFC 3261 section 18.1.1).
	maxDatagram = 1300
	// tcpPatience is how long such a request waits for TCP before it goes over
	// UDP in fragments after all, and tcpRespite how long others then do.
	tcpPatience = time.Second
	tcpRespite  = time.Minute

	maxTraceLine = 200
)

// ErrForbidden is the failure of a request that [Options.Permit] stopped.
var ErrForbidden = errors.New("the request is not permitted")

// link is an open way to a peer: a connection, or else the UDP socket.
type link struct {
	peer   Peer
	stream *stream
}

// reach calls use with a link to peer, at once if there is one.
func (e *Endpoint) reach(peer Peer, use func(link, error)) {
	if peer.Transport == UDP {
		use(link{peer: peer}, nil)
		return
	}
	s := e.streams[peer]
	if s != nil && s.stale() {
		s.fail(errDisconnected)
		s = e.streams[peer]
	}
	if s == nil {
		s = e.dial(peer)
	}
	s.whenOpen(func(err error) { use(link{peer, s}, err) })
}

// route is reach for a request, which goes over TCP if it is too large for
// UDP and the peer will have it.
func (e *Endpoint) route(request *sip.Request, peer Peer, use func(link, error)) {
	const lateHeaders = 160 // Via and Contact depend on the link
	switch {
	case e.options.Permit != nil && !e.options.Permit(request):
		use(link{}, ErrForbidden)
	case peer.Transport != UDP, len(request.String())+lateHeaders <= maxDatagram, time.Since(e.tcpFailed) < tcpRespite:
		e.reach(peer, use)
	default:
		var patience Timer
		overUDP := func() {
			e.tcpFailed = time.Now()
			e.reach(peer, use)
		}
		e.loop.After(&patience, tcpPatience, overUDP)
		e.reach(Peer{TCP, peer.Addr}, func(l link, err error) {
			if !patience.Running() {
				return
			}
			patience.Stop()
			if err != nil {
				overUDP()
			} else {
				use(l, nil)
			}
		})
	}
}

// local is the address at which the peer of l can reach us.
func (e *Endpoint) local(l link) netip.AddrPort {
	if listening := e.Addr(l.peer.Transport); listening.IsValid() || l.stream == nil {
		return listening
	}
	return l.stream.local
}

func (e *Endpoint) via(l link, branch string) *sip.ViaHeader {
	local := e.local(l)
	return &sip.ViaHeader{
		ProtocolName: "SIP", ProtocolVersion: "2.0", Transport: strings.ToUpper(string(l.peer.Transport)),
		Host: local.Addr().WithZone("").String(), Port: int(local.Port()),
		Params: sip.HeaderParams{{K: "branch", V: branch}, {K: "rport"}},
	}
}

func newBranch() string { return sip.RFC3261BranchMagicCookie + newToken() }

func (e *Endpoint) send(l link, message sip.Message) error {
	e.trace(true, message)
	return e.write(l, []byte(message.String()))
}

func (e *Endpoint) write(l link, data []byte) error {
	switch {
	case l.stream != nil:
		return l.stream.write(data)
	case e.udp == nil:
		return net.ErrClosed
	}
	_, err := e.udp.WriteTo(data, net.UDPAddrFromAddrPort(l.peer.Addr))
	return err
}

// KeepAlive sends the empty lines that hold a path open through address
// translators (RFC 5626 section 3.5.1), connecting first if need be. It calls
// sent if it could.
func (e *Endpoint) KeepAlive(peer Peer, sent func()) {
	e.reach(peer, func(l link, err error) {
		if err == nil && e.write(l, []byte("\r\n\r\n")) == nil {
			sent()
		}
	})
}

func (e *Endpoint) trace(sent bool, message sip.Message) {
	starter, ok := message.(interface{ StartLine() string })
	if e.options.Trace == nil || !ok {
		return
	}
	printable := func(text string) string { return textfile.Printable(text[:min(len(text), maxTraceLine)]) }
	e.options.Trace(Trace{Sent: sent, Method: printable(string(message.CSeq().MethodName)), Line: printable(starter.StartLine())})
}
