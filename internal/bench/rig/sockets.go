package rig

import (
	"context"
	"net"
	"sync/atomic"

	"github.com/ecall/ecall/internal/daemon"
)

// sockets are one run of the daemon's. Once it is killed they send nothing,
// although its code still winds down in good order, with a BYE.
type sockets struct {
	daemon.Network
	killed *atomic.Bool
}

func (s sockets) ListenPacket(network, address string) (net.PacketConn, error) {
	conn, err := s.Network.ListenPacket(network, address)
	if err != nil {
		return nil, err
	}
	return datagrams{conn, s.killed}, nil
}

func (s sockets) Listen(network, address string) (net.Listener, error) {
	accepting, err := s.Network.Listen(network, address)
	if err != nil {
		return nil, err
	}
	return listener{accepting, s.killed}, nil
}

func (s sockets) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	conn, err := s.Network.DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	return stream{conn, s.killed}, nil
}

type datagrams struct {
	net.PacketConn
	killed *atomic.Bool
}

func (d datagrams) WriteTo(data []byte, to net.Addr) (int, error) {
	if d.killed.Load() {
		return 0, net.ErrClosed
	}
	return d.PacketConn.WriteTo(data, to)
}

type listener struct {
	net.Listener
	killed *atomic.Bool
}

func (l listener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return stream{conn, l.killed}, nil
}

type stream struct {
	net.Conn
	killed *atomic.Bool
}

func (s stream) Write(data []byte) (int, error) {
	if s.killed.Load() {
		return 0, net.ErrClosed
	}
	return s.Conn.Write(data)
}
