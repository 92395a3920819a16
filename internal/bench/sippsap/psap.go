// Package sippsap is the bench's PSAP for eCalls over SIP. It is also the
// vehicle's proxy and registrar, and has one desk: a new call replaces the one
// in hand.
package sippsap

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/rtpio"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// Audio is the PSAP's ear and mouth in one call, used every 20 ms. Spoken
// starts as silence.
type Audio interface {
	Exchange(heard, spoken *[160]int16)
}

// Config describes a [PSAP]. Every field is optional.
type Config struct {
	// Network is the operating system's by default.
	Network rtpio.Network
	// Listen is ADDRESS:PORT for UDP and TCP, by default a free port of loopback.
	Listen string
	// TLSPort is the port for TLS at the same address, by default a free one.
	TLSPort uint16
	// Certificate is by default a new self-signed one; see [PSAP.CertificatePEM].
	Certificate *tls.Certificate
	// User and Password are demanded of a REGISTER, if there is a password,
	// and of an INVITE by [Behaviour.Challenge].
	User, Password string
	// Expiry is the longest registration granted, by default ten minutes.
	Expiry    time.Duration
	Behaviour Behaviour
	// Media is the desk's equipment. Files need a Folder. Received video is
	// counted, and thrown away unless there is a Screen.
	Media media.Options
	Log   *slog.Logger

	// The callbacks come from one goroutine. They must not block, or call the
	// PSAP's operator methods.

	// Audio is called as each call is answered.
	Audio func(Connected) Audio
	Emit  func(Event)
	Trace func(sipua.Trace)
}

// PSAP is a running PSAP. Its methods may be called from any goroutine; those
// of the operator wait until Run has acted on them.
type PSAP struct {
	config    Config
	loop      *sipua.Loop
	network   *faultyNetwork
	endpoint  *sipua.Endpoint
	behaviour atomic.Pointer[Behaviour]
	session   atomic.Pointer[media.Session]
	nonce     string

	// The rest belongs to the loop.
	call    *call
	vehicle *vehicle // the last to call or register
	ignored string   // the Call-ID last met with silence
}

// Open opens the PSAP's sockets. Run must follow, and closes them.
func Open(config Config) (*PSAP, error) {
	listen, err := netip.ParseAddrPort(cmp.Or(config.Listen, "127.0.0.1:0"))
	if err != nil || listen.Addr().IsUnspecified() {
		return nil, fmt.Errorf("listen %.80q: want ADDRESS:PORT, with an address that the vehicle can reach", config.Listen)
	}
	if config.Certificate == nil {
		if config.Certificate, err = selfSigned(listen.Addr()); err != nil {
			return nil, err
		}
	}
	if config.Network == nil {
		config.Network = rtpio.System{}
	}
	if config.Emit == nil {
		config.Emit = func(Event) {}
	}
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	config.Expiry = cmp.Or(config.Expiry, 10*time.Minute)
	p := &PSAP{config: config, loop: sipua.NewLoop(config.Log), network: &faultyNetwork{Network: config.Network}, nonce: rand.Text()}
	p.setBehaviour(config.Behaviour)
	p.endpoint, err = sipua.Open(p.loop, sipua.Options{
		Network: p.network, Listen: listen, ListenTLS: netip.AddrPortFrom(listen.Addr(), config.TLSPort),
		TLS:       &tls.Config{Certificates: []tls.Certificate{*config.Certificate}, MinVersion: tls.VersionTLS12},
		OnRequest: p.serve, Trace: config.Trace,
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Run answers calls until ctx ends, and then clears the one in hand.
func (p *PSAP) Run(ctx context.Context) {
	p.loop.Run(ctx, func() {
		if p.call != nil {
			p.call.hangUp(ByOperator)
		}
		p.endpoint.Close()
	})
}

// Addr returns the HOST:PORT to configure as the vehicle's proxy.
func (p *PSAP) Addr(transport sipua.Transport) string { return p.endpoint.Addr(transport).String() }

// Media returns the controls of the media of the call in hand.
func (p *PSAP) Media() media.Controls { return p.session.Load().Controls() }
