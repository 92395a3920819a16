package sipua

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"time"
)

const (
	maxAccepted  = 16
	maxQueued    = 64
	dialTimeout  = 15 * time.Second
	writeTimeout = 10 * time.Second
	closeTimeout = 250 * time.Millisecond
	// staleAfter is how long a silent connection is trusted to be still there.
	staleAfter = 90 * time.Second
)

var errDisconnected = errors.New("the connection was lost")

// stream is one TCP or TLS connection, from the moment that it is dialled.
type stream struct {
	e       *Endpoint
	peer    Peer
	dialled bool
	local   netip.AddrPort
	socket  net.Conn // nil until it is open; beneath any TLS
	out     chan []byte
	waiting []func(error)
	used    time.Time
	closed  bool
}

func (e *Endpoint) newStream(peer Peer) *stream {
	s := &stream{e: e, peer: peer, out: make(chan []byte, maxQueued), used: time.Now()}
	e.streams[peer] = s
	return s
}

// Connected reports whether there is a connection to peer.
func (e *Endpoint) Connected(peer Peer) bool { return e.streams[peer] != nil }

// Distrust makes the next request to an address that has stopped answering
// connect afresh. Until then a late response can still come.
func (e *Endpoint) Distrust(addr netip.AddrPort) {
	for peer, s := range e.streams {
		if peer.Addr == addr {
			s.used = time.Time{}
		}
	}
}

func (e *Endpoint) dial(peer Peer) *stream {
	s := e.newStream(peer)
	s.dialled = true
	e.loop.Go(func() {
		socket, conn, err := e.connect(peer)
		if err != nil {
			e.loop.Post(func() { s.fail(err) })
		} else if !e.loop.Post(func() { s.start(socket, conn) }) {
			socket.Close()
		}
	})
	return s
}

func (e *Endpoint) connect(peer Peer) (socket, conn net.Conn, err error) {
	ctx, cancel := context.WithTimeout(e.ctx, dialTimeout)
	defer cancel()
	socket, err = e.options.Network.DialContext(ctx, "tcp", peer.Addr.String())
	if err != nil || peer.Transport != TLS {
		return socket, socket, err
	}
	secure := tls.Client(socket, e.options.TLS)
	if err := secure.HandshakeContext(ctx); err != nil {
		socket.Close()
		return nil, nil, err
	}
	return socket, secure, nil
}

func (s *stream) start(socket, conn net.Conn) {
	if s.closed {
		socket.Close()
		return
	}
	s.socket, s.local = socket, addrPort(socket.LocalAddr())
	s.e.loop.Go(func() { s.writeAll(socket, conn) })
	s.e.loop.Go(func() {
		s.readAll(conn)
		s.e.loop.Post(func() { s.fail(errDisconnected) })
	})
	s.notify(nil)
}

func (s *stream) whenOpen(use func(error)) {
	if s.waiting = append(s.waiting, use); s.socket != nil {
		s.notify(nil)
	}
}

func (s *stream) notify(err error) {
	waiting := s.waiting
	s.waiting = nil
	for _, use := range waiting {
		use(err)
	}
}

func (s *stream) stale() bool { return s.dialled && time.Since(s.used) > staleAfter }

func (s *stream) write(data []byte) error {
	if s.closed {
		return errDisconnected
	}
	select {
	case s.out <- data:
		s.used = time.Now()
		return nil
	default:
		return errors.New("the peer is not reading")
	}
}

func (s *stream) writeAll(socket, conn net.Conn) {
	defer socket.Close()
	for data := range s.out {
		stuck := time.AfterFunc(writeTimeout, func() { socket.Close() })
		_, err := conn.Write(data)
		stuck.Stop()
		if err != nil {
			return
		}
	}
}

// close gives what is queued, such as a last BYE, a moment to leave.
func (s *stream) close() {
	if s.closed {
		return
	}
	s.closed = true
	delete(s.e.streams, s.peer)
	close(s.out)
	if s.socket != nil {
		_ = s.socket.SetDeadline(time.Now().Add(closeTimeout)) // fails only if it is closed already
	}
}

func (s *stream) fail(err error) {
	if s.closed {
		return
	}
	s.close()
	s.notify(err)
	for _, tx := range s.e.clients {
		if tx.link.stream == s && tx.state == calling {
			tx.fail(err)
		}
	}
	if s.socket != nil && s.e.options.OnDisconnect != nil {
		s.e.options.OnDisconnect(s.peer)
	}
}
