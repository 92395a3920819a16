package ims_test

import (
	"bytes"
	"context"
	"net"
	"net/netip"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

func TestValidate(t *testing.T) {
	const proxy = "127.0.0.1:5060"
	for _, good := range []ims.Config{
		{Proxy: "pcscf.example", Transport: "TLS"}, {Proxy: "[2001:db8::1]:5060", Listen: "2001:db8::2"},
		{Proxy: proxy, Listen: "localhost:5070", Identity: "sip:+441632960001@ims.example;user=phone", Password: "p"},
	} {
		assert.NoError(t, good.Validate())
	}
	for complaint, bad := range map[string]ims.Config{
		`proxy ""`:                {},
		`proxy "sip:a:5060"`:      {Proxy: "sip:a:5060"},
		`proxy "a:70000"`:         {Proxy: "a:70000"},
		"unknown transport":       {Proxy: proxy, Transport: "sctp"},
		"no wildcard":             {Proxy: proxy, Listen: "0.0.0.0:5060"},
		`identity "car42"`:        {Proxy: proxy, Identity: "car42"},
		"want a SIP address":      {Proxy: proxy, Identity: "sip:a@b;x=\r\nPriority: emergency"},
		"must not hold":           {Proxy: proxy, Identity: "sip:a:secret@b"},
		"needs an identity":       {Proxy: proxy, Password: "p"},
		"want 5s to 15s":          {Proxy: proxy, SetupTimeout: time.Minute},
		"only with the transport": {Proxy: proxy, CAFile: "ca.pem"},
		"no PEM certificate":      {Proxy: proxy, Transport: "tls", CAFile: writeFile(t, "ca.pem", []byte("hello"))},
		"without a source":        {Proxy: proxy, Offer: []media.Medium{media.Video}},
	} {
		assert.ErrorContains(t, bad.Validate(), complaint)
	}
}

func TestNotReadyUntilTheSocketsOpen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		squatter, err := network.ListenPacket("udp", "127.0.0.1:5070")
		require.NoError(t, err)
		v := startVehicle(t, ims.Config{Live: true, Proxy: "127.0.0.1:5060", Listen: "127.0.0.1:5070", Network: network})
		pass(time.Minute)
		v.Do(eCall())
		v.expect(t, ivs.Ready{Bearer: ivs.Packet}, ivs.Ended{Call: first, Cause: ivs.Refused})
		assert.ErrorContains(t, v.health.take()[0], "cannot listen for SIP")
		squatter.Close()
		pass(16 * time.Second)
		v.expect(t, ivs.Ready{Bearer: ivs.Packet, Ready: true})
		assert.Equal(t, []error{nil}, v.health.take())
	})
}

func TestCAFileAsWindowsSavesIt(t *testing.T) {
	psap, config := startOnLoopback(t, "tls", sippsap.Config{Network: memnet.New(1)})
	config.CAFile = writeFile(t, "ca.pem", append([]byte("\ufeff"), bytes.ReplaceAll(psap.CertificatePEM(), []byte("\n"), []byte("\r\n"))...))
	assert.NoError(t, config.Validate())
}

// mobileLink is a network whose route, and source address, come and go.
type mobileLink struct {
	*memnet.Network
	address atomic.Pointer[net.UDPAddr]
}

type routed struct {
	net.Conn
	local net.Addr
}

func (r routed) LocalAddr() net.Addr { return r.local }
func (r routed) Close() error        { return nil }

func (m *mobileLink) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	if local := m.address.Load(); local == nil {
		return nil, syscall.ENETUNREACH
	} else if network == "udp" {
		return routed{local: local}, nil
	}
	return m.Network.DialContext(ctx, network, address)
}

func TestListensWhereTheRouteLeaves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		link := &mobileLink{Network: memnet.New(1)}
		var senders journal[netip.AddrPort]
		link.Tap(func(p memnet.Packet) { senders.add(p.From) })
		v := startVehicle(t, ims.Config{Proxy: "198.51.100.7", Network: link})
		v.Do(ivs.Standby{CallBack: true})
		v.expect(t, ivs.Ready{Bearer: ivs.Packet})
		assert.ErrorContains(t, v.health.take()[0], "no route")
		for _, address := range []string{"192.0.2.42", "192.0.2.43"} {
			link.address.Store(&net.UDPAddr{IP: net.ParseIP(address)})
			pass(time.Minute)
			v.expect(t, ivs.Ready{Bearer: ivs.Packet, Ready: true})
			assert.Contains(t, senders.take(), netip.MustParseAddrPort(address+":5060"))
		}
	})
}
