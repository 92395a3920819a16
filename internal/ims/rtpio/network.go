// Package rtpio carries a call's media over RTP (RFC 3550): the session that
// every stream is built on, and the speech stream. It knows nothing of SIP or
// SDP, and serves either end of a call.
package rtpio

import (
	"context"
	"fmt"
	"net"
	"net/netip"
)

// Network opens sockets.
type Network interface {
	ListenPacket(network, address string) (net.PacketConn, error)
	Listen(network, address string) (net.Listener, error)
	DialContext(ctx context.Context, network, address string) (net.Conn, error)
}

// System is the operating system's [Network].
type System struct{}

// ListenPacket is net.ListenPacket.
func (System) ListenPacket(network, address string) (net.PacketConn, error) {
	return net.ListenPacket(network, address)
}

// Listen is net.Listen.
func (System) Listen(network, address string) (net.Listener, error) {
	return net.Listen(network, address)
}

// DialContext is that of a zero net.Dialer.
func (System) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	return new(net.Dialer).DialContext(ctx, network, address)
}

const pairAttempts = 32

// listenPair takes any free port and then its neighbour, so that RTP has the
// even one and RTCP the next.
func listenPair(network Network, local netip.Addr) (even, odd net.PacketConn, err error) {
	for range pairAttempts {
		var first, second net.PacketConn
		if first, err = network.ListenPacket("udp", netip.AddrPortFrom(local, 0).String()); err != nil {
			break
		}
		port := addrPort(first.LocalAddr()).Port()
		if second, err = network.ListenPacket("udp", netip.AddrPortFrom(local, port^1).String()); err != nil {
			first.Close()
			continue
		}
		if port%2 == 1 {
			return second, first, nil
		}
		return first, second, nil
	}
	return nil, nil, fmt.Errorf("open a pair of RTP ports on %s: %w", local, err)
}

func addrPort(address net.Addr) netip.AddrPort {
	udp, _ := address.(*net.UDPAddr)
	return udp.AddrPort()
}

// readFrom avoids allocating the sender's address where the socket can.
func readFrom(socket net.PacketConn, buffer []byte) (int, netip.AddrPort, error) {
	if udp, ok := socket.(*net.UDPConn); ok {
		return udp.ReadFromUDPAddrPort(buffer)
	}
	n, from, err := socket.ReadFrom(buffer)
	return n, addrPort(from), err
}
