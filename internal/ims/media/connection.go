package media

import (
	"context"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/ims/msrp"
)

const (
	msrpProtocol = "TCP/MSRP"
	// discardPort stands in the SDP of an end that only connects (RFC 6135).
	discardPort    = 9
	connectTimeout = 30 * time.Second
	// closingGrace is how long the far end has to explain by SIP why it closed
	// a connection, before that counts as a failure.
	closingGrace = 2 * time.Second
)

func usableMSRP(l line) bool {
	path, err := msrp.ParsePath(l.value("path"))
	return l.protocol == msrpProtocol && err == nil && !path[0].TLS
}

// connection is the MSRP session of a messaging or file line. It connects
// whenever the far end lets it, since a vehicle is seldom reachable.
type connection struct {
	s        *Session
	sl       *slot
	local    msrp.URI
	listener net.Listener
	failure  error
	ctx      context.Context
	cancel   context.CancelFunc
	started  bool
}

func (s *Session) newConnection(sl *slot) *connection {
	c := &connection{s: s, sl: sl, local: msrp.NewURI(netip.AddrPortFrom(s.config.Local, discardPort), false)}
	c.ctx, c.cancel = context.WithCancel(context.Background())
	return c
}

func (c *connection) line(acceptTypes string) line {
	l := line{kind: "message", protocol: msrpProtocol, port: c.local.Port, formats: []string{"*"}}
	l.add("accept-types", acceptTypes)
	if acceptTypes != "*" {
		l.add("accept-wrapped-types", "text/plain")
	}
	l.add("path", c.local.String())
	if c.listener != nil {
		l.add("setup", "passive")
	} else {
		l.add("setup", "active")
	}
	return l
}

// listenFor opens a port if the offerer means to connect. A failure is
// reported by start.
func (c *connection) listenFor(theirs line) {
	if setup := theirs.value("setup"); c.started || setup == "passive" || setup == "actpass" {
		return
	}
	if c.listener, c.failure = c.s.config.Network.Listen("tcp", netip.AddrPortFrom(c.s.config.Local, 0).String()); c.failure == nil {
		addr, _ := netip.ParseAddrPort(c.listener.Addr().String())
		c.local.Port = addr.Port()
	}
}

// start connects, once, and runs use on a goroutine of its own. An error from
// either drops the medium.
func (c *connection) start(theirs line, config msrp.Config, use func(*msrp.Session) error) error {
	if c.started || c.failure != nil {
		return c.failure
	}
	c.started = true
	config.Local, config.PeerTypes = c.local, strings.Fields(theirs.value("accept-types"))
	config.Remote, _ = msrp.ParsePath(theirs.value("path")) // checked by usableMSRP
	c.s.loop.Go(func() {
		err := contain(func() error {
			session, err := c.connect(config)
			if err != nil {
				return err
			}
			defer session.Close()
			return use(session)
		})
		if err != nil {
			c.s.post(c.sl, func() { c.s.fail(c.sl, err) })
		}
	})
	return nil
}

func (c *connection) connect(config msrp.Config) (*msrp.Session, error) {
	ctx, cancel := context.WithTimeout(c.ctx, connectTimeout)
	defer cancel()
	if c.listener != nil {
		return msrp.Accept(ctx, c.listener, config)
	}
	return msrp.Dial(ctx, c.s.config.Network, nil, config)
}

// linger waits for done, but no longer than closingGrace.
func linger(done <-chan struct{}) {
	select {
	case <-done:
	case <-time.After(closingGrace):
	}
}

func (c *connection) close() {
	c.cancel()
	if c.listener != nil {
		c.listener.Close()
	}
}
