package memnet

import (
	"net"
	"net/netip"
	"strconv"
	"strings"
	"syscall"
)

const (
	firstEphemeralPort = 49152
	ephemeralPorts     = 1<<16 - firstEphemeralPort
)

// resolve reads HOST:PORT. The only host name that it knows is localhost.
func (n *Network) resolve(protocol, network, address string) (netip.AddrPort, error) {
	if strings.TrimRight(network, "46") != protocol {
		return netip.AddrPort{}, net.UnknownNetworkError(network)
	}
	host, service, err := net.SplitHostPort(address)
	if err != nil {
		return netip.AddrPort{}, err
	}
	port, err := strconv.ParseUint(service, 10, 16)
	if err != nil {
		return netip.AddrPort{}, &net.AddrError{Err: "invalid port", Addr: address}
	}
	ip, err := netip.ParseAddr(host)
	switch {
	case host == "" || ip.IsUnspecified():
		ip = n.host
	case host == "localhost":
		ip = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	case err != nil:
		return netip.AddrPort{}, &net.DNSError{Err: "no such host", Name: host, IsNotFound: true}
	}
	return netip.AddrPortFrom(ip.Unmap(), uint16(port)), nil
}

// vacant checks that an address is free, choosing the port if it is 0.
func vacant[T any](f *fabric, bound map[netip.AddrPort]*T, address netip.AddrPort) (netip.AddrPort, error) {
	if address.Port() != 0 {
		if bound[address] != nil {
			return address, syscall.EADDRINUSE
		}
		return address, nil
	}
	for range ephemeralPorts {
		f.lastPort = max(f.lastPort+1, firstEphemeralPort)
		if candidate := netip.AddrPortFrom(address.Addr(), f.lastPort); bound[candidate] == nil {
			return candidate, nil
		}
	}
	return address, syscall.EADDRINUSE
}

func failure(op string, address net.Addr, err error) error {
	return &net.OpError{Op: op, Net: address.Network(), Addr: address, Err: err}
}
