package sippsap

import (
	"context"
	"errors"
	"net"
	"sync/atomic"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

var errDead = errors.New("the PSAP is playing dead")

// faultyNetwork lets the PSAP fall silent on every socket, or garble its RTP.
type faultyNetwork struct {
	rtpio.Network
	dead atomic.Bool
	// garble counts down the RTP packets still to be spoilt.
	garble atomic.Int32
}

func (n *faultyNetwork) ListenPacket(network, address string) (net.PacketConn, error) {
	conn, err := n.Network.ListenPacket(network, address)
	if err != nil {
		return nil, err
	}
	return faultyPacketConn{conn, n}, nil
}

func (n *faultyNetwork) Listen(network, address string) (net.Listener, error) {
	listener, err := n.Network.Listen(network, address)
	if err != nil {
		return nil, err
	}
	return faultyListener{listener, n}, nil
}

func (n *faultyNetwork) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	if n.dead.Load() {
		return nil, errDead
	}
	return n.wrap(n.Network.DialContext(ctx, network, address))
}

func (n *faultyNetwork) wrap(conn net.Conn, err error) (net.Conn, error) {
	if err != nil {
		return nil, err
	}
	return &faultyConn{Conn: conn, network: n}, nil
}

type faultyPacketConn struct {
	net.PacketConn
	network *faultyNetwork
}

func (c faultyPacketConn) ReadFrom(data []byte) (int, net.Addr, error) {
	for {
		if n, from, err := c.PacketConn.ReadFrom(data); err != nil || !c.network.dead.Load() {
			return n, from, err
		}
	}
}

func (c faultyPacketConn) WriteTo(data []byte, to net.Addr) (int, error) {
	const rtpVersion2 = 0x80
	if c.network.dead.Load() {
		return len(data), nil
	}
	if len(data) > 0 && data[0] == rtpVersion2 && c.network.garble.Load() > 0 {
		_, _ = c.PacketConn.WriteTo(spoiltRTP(data, c.network.garble.Add(-1)), to) // the sound packet follows
	}
	return c.PacketConn.WriteTo(data, to)
}

type faultyListener struct {
	net.Listener
	network *faultyNetwork
}

func (l faultyListener) Accept() (net.Conn, error) { return l.network.wrap(l.Listener.Accept()) }

// faultyConn fails once the PSAP is back, if it lost bytes in the meantime.
type faultyConn struct {
	net.Conn
	network *faultyNetwork
	holed   atomic.Bool
}

func (c *faultyConn) Read(data []byte) (int, error) {
	for {
		n, err := c.Conn.Read(data)
		switch {
		case err != nil:
			return n, err
		case c.network.dead.Load():
			c.holed.Store(true)
		case c.holed.Load():
			return 0, errDead
		default:
			return n, nil
		}
	}
}

func (c *faultyConn) Write(data []byte) (int, error) {
	if c.network.dead.Load() {
		c.holed.Store(true)
		return len(data), nil
	} else if c.holed.Load() {
		return 0, errDead
	}
	return c.Conn.Write(data)
}
