package memnet

import (
	"context"
	"net"
	"net/netip"
	"syscall"
	"time"
)

// connectTimeout is how long Linux repeats an unanswered SYN.
const connectTimeout = 127 * time.Second

type listener struct {
	endpoint
	local   netip.AddrPort
	backlog []*conn
}

// Listen opens a TCP listener, as net.Listen does.
func (n *Network) Listen(network, address string) (net.Listener, error) {
	local, err := n.resolve("tcp", network, address)
	if err != nil {
		return nil, err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if local, err = vacant(n.fabric, n.listeners, local); err != nil {
		return nil, failure("listen", net.TCPAddrFromAddrPort(local), err)
	}
	l := &listener{endpoint: n.newEndpoint(), local: local}
	n.listeners[local] = l
	return l, nil
}

func (l *listener) Addr() net.Addr { return net.TCPAddrFromAddrPort(l.local) }

func (l *listener) Accept() (net.Conn, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for {
		if err := l.usable(l.readDeadline); err != nil {
			return nil, failure("accept", l.Addr(), err)
		}
		if len(l.backlog) > 0 {
			accepted := l.backlog[0]
			l.backlog = l.backlog[1:]
			return accepted, nil
		}
		l.wait(l.readDeadline)
	}
}

func (l *listener) Close() error {
	return l.shut(func() {
		delete(l.listeners, l.local)
		for _, waiting := range l.backlog {
			waiting.closed = true
			waiting.hangUp()
		}
	})
}

// DialContext makes a TCP connection, which takes one round trip.
func (n *Network) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	remote, err := n.resolve("tcp", network, address)
	if err != nil {
		return nil, err
	}
	near := &conn{endpoint: n.newEndpoint(), remote: remote}
	defer context.AfterFunc(ctx, near.wake)()
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.connect(ctx, near); err != nil {
		return nil, failure("dial", near.RemoteAddr(), err)
	}
	return near, nil
}

func (n *Network) connect(ctx context.Context, near *conn) (err error) {
	answered, giveUp := time.Now().Add(2*n.conditions.Delay), time.Now().Add(connectTimeout)
	for ctx.Err() == nil && time.Now().Before(answered) {
		near.wait(answered)
	}
	for ctx.Err() == nil && n.conditions.Down {
		if !time.Now().Before(giveUp) {
			return syscall.ETIMEDOUT
		}
		near.waitForPath(giveUp)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	l := n.listeners[near.remote]
	if l == nil {
		return syscall.ECONNREFUSED
	}
	if near.local, err = vacant(n.fabric, n.listeners, netip.AddrPortFrom(n.host, 0)); err != nil {
		return err
	}
	near.peer = &conn{endpoint: n.newEndpoint(), local: near.remote, remote: near.local, peer: near}
	l.backlog = append(l.backlog, near.peer)
	l.changed.Broadcast()
	return nil
}
