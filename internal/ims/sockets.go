package ims

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

const (
	firstRetry    = time.Second
	lastRetry     = 16 * time.Second
	recheckEvery  = 30 * time.Second
	lookUpTimeout = 5 * time.Second
)

// path is the two ends of the way to the proxy.
type path struct {
	local netip.Addr
	proxy sipua.Peer
}

// followNetwork opens the sockets, and opens them anew when the unit's address
// or the proxy's has changed, as a mobile link's does.
func (b *Bearer) followNetwork(ctx context.Context) {
	_, named := netip.ParseAddr(b.settings.proxyHost)
	var found path
	for retry := firstRetry; ; {
		var err error
		found, err = b.findPath(ctx, found.proxy.Addr.Addr())
		open := false
		if ctx.Err() != nil || !b.loop.Call(func() { open = b.usePath(found, err) }) {
			return
		}
		wait := recheckEvery
		switch {
		case !open:
			wait, retry = retry, min(2*retry, lastRetry)
		case named == nil && (b.settings.listen.IsValid() || found.local.IsLoopback()):
			return // neither end can move
		default:
			retry = firstRetry
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

func (b *Bearer) findPath(ctx context.Context, known netip.Addr) (path, error) {
	ctx, cancel := context.WithTimeout(ctx, lookUpTimeout)
	defer cancel()
	addr, err := b.resolve(ctx, known)
	if err != nil {
		return path{}, fmt.Errorf("cannot find the SIP proxy: %w", err)
	}
	found := path{b.settings.listen.Addr(), sipua.Peer{Transport: b.settings.transport, Addr: netip.AddrPortFrom(addr, b.settings.proxyPort)}}
	switch {
	case found.local.IsValid():
	case addr.IsLoopback() && addr.Is4():
		found.local = netip.AddrFrom4([4]byte{127, 0, 0, 1})
	case addr.IsLoopback():
		found.local = addr
	default:
		// Connecting a UDP socket sends nothing, but picks the source address.
		conn, err := b.config.Network.DialContext(ctx, "udp", found.proxy.Addr.String())
		if err != nil {
			return found, fmt.Errorf("no route to the SIP proxy: %w", err)
		}
		defer conn.Close()
		local, _ := netip.ParseAddrPort(conn.LocalAddr().String())
		found.local = local.Addr().Unmap()
	}
	return found, nil
}

// resolve keeps the address in use for as long as the name has it, and
// through an outage of the name service.
func (b *Bearer) resolve(ctx context.Context, known netip.Addr) (netip.Addr, error) {
	host, listen := b.settings.proxyHost, b.settings.listen.Addr()
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if addr, err := netip.ParseAddr(host); err == nil {
		return addr.Unmap(), nil
	}
	family := "ip"
	if listen.Is4() {
		family = "ip4"
	} else if listen.Is6() {
		family = "ip6"
	}
	addrs, err := net.DefaultResolver.LookupNetIP(ctx, family, host)
	if known.IsValid() && (err != nil || slices.ContainsFunc(addrs, func(a netip.Addr) bool { return a.Unmap() == known })) {
		return known, nil //nolint:nilerr // the proxy has probably not moved
	} else if err != nil {
		return netip.Addr{}, err
	}
	return addrs[0].Unmap(), nil
}

// usePath reports whether the sockets are open. It leaves those of a call alone.
func (b *Bearer) usePath(found path, err error) bool {
	if len(b.calls) > 0 || b.endpoint != nil && err == nil && found == b.path {
		return true
	}
	b.closeSockets()
	if err == nil {
		b.path = found
		b.endpoint, err = b.openSockets()
	}
	if err != nil {
		b.notReady(err)
		return false
	}
	b.socketFault = nil
	b.reportHealth()
	b.config.Emit(ivs.Ready{Bearer: ivs.Packet, Ready: true})
	b.rest()
	return true
}

func (b *Bearer) openSockets() (*sipua.Endpoint, error) {
	options := sipua.Options{
		Network: b.config.Network, TLS: b.settings.tls, User: cmp.Or(b.config.User, b.settings.identity.User), Password: b.config.Password,
		Permit: b.permit, OnRequest: b.serve, OnDisconnect: b.disconnected, Trace: b.config.Trace,
	}
	if b.settings.transport == sipua.TLS {
		return sipua.Open(b.loop, options)
	}
	if b.settings.listen.Port() == 0 && !b.path.local.IsLoopback() {
		// The usual port lets a call-back find a unit that has restarted.
		options.Listen = netip.AddrPortFrom(b.path.local, b.settings.transport.DefaultPort())
		if endpoint, err := sipua.Open(b.loop, options); err == nil {
			return endpoint, nil
		}
	}
	options.Listen = netip.AddrPortFrom(b.path.local, b.settings.listen.Port())
	return sipua.Open(b.loop, options)
}

func (b *Bearer) closeSockets() {
	b.keepAlive.Stop()
	b.contactLost = false
	b.registration.reset()
	if b.endpoint != nil {
		b.endpoint.Close()
		b.endpoint = nil
	}
}

func (b *Bearer) notReady(err error) {
	if b.socketFault == nil {
		b.config.Emit(ivs.Ready{Bearer: ivs.Packet})
	}
	b.socketFault = err
	b.reportHealth()
}

func (b *Bearer) proxy() sipua.Peer { return b.path.proxy }
