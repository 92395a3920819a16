package msrp

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync/atomic"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

// maxCandidates is how many connections may be waiting to name the session.
const maxCandidates = 8

var errNoPath = errors.New("the peer gave no MSRP path")

// Dial connects to the first hop of the remote path, then binds the connection.
// For an msrps path it uses trust, or the system's roots if that is nil.
func Dial(ctx context.Context, network rtpio.Network, trust *tls.Config, config Config) (*Session, error) {
	if len(config.Remote) == 0 {
		return nil, errNoPath
	}
	hop := config.Remote[0]
	dialling, cancel := context.WithTimeout(ctx, responseTimeout)
	defer cancel()
	conn, err := network.DialContext(dialling, "tcp", hop.Address())
	if err != nil {
		return nil, fmt.Errorf("connect for MSRP: %w", err)
	}
	if !hop.TLS {
		return bindConnection(ctx, conn, config)
	}
	if trust = trust.Clone(); trust == nil {
		trust = &tls.Config{}
	}
	if trust.ServerName == "" {
		trust.ServerName = hop.Host
	}
	secure := tls.Client(conn, trust)
	if err := secure.HandshakeContext(dialling); err != nil {
		conn.Close()
		return nil, fmt.Errorf("connect for MSRP over TLS: %w", err)
	}
	return bindConnection(ctx, secure, config)
}

// bindConnection takes over a connection that this end made, and binds it to the
// session with an empty SEND. The context covers only that.
func bindConnection(ctx context.Context, conn net.Conn, config Config) (*Session, error) {
	if len(config.Remote) == 0 {
		conn.Close()
		return nil, errNoPath
	}
	s := start(conn, config, nil)
	if err := s.send(ctx, message{}); err != nil {
		s.Close()
		return nil, fmt.Errorf("open the MSRP session: %w", err)
	}
	return s, nil
}

// Accept waits for the connection that names this session; others are refused
// and cannot hold it up. It closes the listener, which serves one session
// only. For TLS, pass a tls.NewListener. The context covers only the wait.
func Accept(ctx context.Context, listener net.Listener, config Config) (*Session, error) {
	defer listener.Close()
	if len(config.Remote) == 0 {
		return nil, errNoPath
	}
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	var winner atomic.Pointer[Session]
	claim := func(s *Session) bool {
		defer listener.Close()
		return winner.CompareAndSwap(nil, s)
	}
	var candidates []*Session
	dismiss := func(candidate *Session) {
		if candidate != winner.Load() {
			candidate.Close()
		}
	}
	for {
		conn, err := listener.Accept()
		if err == nil {
			if candidates = append(candidates, start(conn, config, claim)); len(candidates) > maxCandidates {
				dismiss(candidates[0])
				candidates = slices.Delete(candidates, 0, 1)
			}
			continue
		}
		// A placeholder stops any candidate from binding too late.
		nobody := winner.CompareAndSwap(nil, new(Session))
		for _, candidate := range candidates {
			dismiss(candidate)
		}
		if !nobody {
			return winner.Load(), nil
		}
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		return nil, fmt.Errorf("wait for the peer's MSRP connection: %w", err)
	}
}
