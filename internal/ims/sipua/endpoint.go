package sipua

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

// Options configures an [Endpoint].
type Options struct {
	Network rtpio.Network
	// Listen is the address for UDP and TCP. Without it the endpoint speaks
	// only TLS.
	Listen netip.AddrPort
	// ListenTLS is the address at which TLS is accepted, if it is.
	ListenTLS netip.AddrPort
	TLS       *tls.Config
	// User and Password answer digest challenges.
	User, Password string
	// Permit, if set, has the last word on every request that would be sent.
	Permit func(*sip.Request) bool
	// OnRequest must respond to a request that belongs to no dialog.
	OnRequest func(*ServerTx)
	// OnDisconnect, if set, hears of a connection that was lost.
	OnDisconnect func(Peer)
	Trace        func(Trace)
}

// Endpoint is a set of SIP sockets and all that is in progress on them.
type Endpoint struct {
	loop    *Loop
	options Options
	ctx     context.Context
	cancel  context.CancelFunc

	udp       net.PacketConn
	listeners []net.Listener
	streams   map[Peer]*stream
	// tcpFailed is when a large request last had to make do with UDP.
	tcpFailed time.Time

	clients map[string]*clientTx
	servers map[string]*ServerTx
	dialogs map[dialogKey]*Dialog
}

// Open opens the sockets. It may be called before the loop runs.
func Open(loop *Loop, options Options) (*Endpoint, error) {
	e := &Endpoint{
		loop: loop, options: options, streams: map[Peer]*stream{},
		clients: map[string]*clientTx{}, servers: map[string]*ServerTx{}, dialogs: map[dialogKey]*Dialog{},
	}
	e.ctx, e.cancel = context.WithCancel(context.Background())
	if err := errors.Join(e.listenPlain(), e.listenTLS()); err != nil {
		e.Close()
		return nil, fmt.Errorf("cannot listen for SIP: %w", err)
	}
	return e, nil
}

// listenPlain takes one port for both UDP and TCP (RFC 3261 section 18.2.1).
func (e *Endpoint) listenPlain() error {
	if !e.options.Listen.IsValid() {
		return nil
	}
	const attempts = 8
	for attempt := 1; ; attempt++ {
		udp, err := e.options.Network.ListenPacket("udp", e.options.Listen.String())
		if err != nil {
			return err
		}
		bound := addrPort(udp.LocalAddr())
		listener, err := e.options.Network.Listen("tcp", bound.String())
		if err == nil {
			e.udp, e.options.Listen = udp, bound
			e.loop.Go(e.readDatagrams)
			e.serve(listener, TCP)
			return nil
		}
		udp.Close()
		if e.options.Listen.Port() != 0 || attempt == attempts {
			return err
		}
	}
}

func (e *Endpoint) listenTLS() error {
	if !e.options.ListenTLS.IsValid() {
		return nil
	}
	listener, err := e.options.Network.Listen("tcp", e.options.ListenTLS.String())
	if err != nil {
		return err
	}
	e.options.ListenTLS = addrPort(listener.Addr())
	e.serve(listener, TLS)
	return nil
}

// Addr returns where the endpoint listens for a transport, if it does. Any
// goroutine may call it.
func (e *Endpoint) Addr(transport Transport) netip.AddrPort {
	if transport == TLS {
		return e.options.ListenTLS
	}
	return e.options.Listen
}

// Close closes the sockets, once what is queued has been written, and
// abandons every transaction without calling back.
func (e *Endpoint) Close() {
	e.cancel()
	for _, tx := range e.clients {
		tx.forget()
	}
	for _, tx := range e.servers {
		tx.forget()
	}
	for _, s := range e.streams {
		s.close()
	}
	for _, listener := range e.listeners {
		listener.Close()
	}
	if e.udp != nil {
		e.udp.Close()
	}
}

// pause keeps a socket that fails again and again from spinning. It reports
// whether the endpoint is still open.
func (e *Endpoint) pause() bool {
	select {
	case <-e.ctx.Done():
		return false
	case <-time.After(100 * time.Millisecond):
		return true
	}
}

func addrPort(addr net.Addr) netip.AddrPort {
	parsed, _ := netip.ParseAddrPort(addr.String())
	return netip.AddrPortFrom(parsed.Addr().Unmap(), parsed.Port())
}
