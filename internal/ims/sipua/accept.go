package sipua

import (
	"crypto/tls"
	"net"
)

func (e *Endpoint) serve(listener net.Listener, transport Transport) {
	e.listeners = append(e.listeners, listener)
	e.loop.Go(func() {
		for {
			socket, err := listener.Accept()
			if err != nil {
				if !e.pause() {
					return
				}
			} else if !e.loop.Call(func() { e.accept(socket, transport) }) {
				socket.Close()
			}
		}
	})
}

func (e *Endpoint) accept(socket net.Conn, transport Transport) {
	if e.ctx.Err() != nil {
		socket.Close()
		return
	}
	peer := Peer{transport, addrPort(socket.RemoteAddr())}
	if old := e.streams[peer]; old != nil {
		old.fail(errDisconnected)
	}
	e.makeRoom()
	conn := socket
	if transport == TLS {
		conn = tls.Server(socket, e.options.TLS)
	}
	e.newStream(peer).start(socket, conn)
}

// makeRoom closes the idlest connection, so that idle ones cannot shut out a
// call-back.
func (e *Endpoint) makeRoom() {
	var idlest *stream
	accepted := 0
	for _, s := range e.streams {
		if s.dialled {
			continue
		}
		if accepted++; idlest == nil || s.used.Before(idlest.used) {
			idlest = s
		}
	}
	if accepted >= maxAccepted {
		idlest.fail(errDisconnected)
	}
}
