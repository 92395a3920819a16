package memnet

import (
	"io"
	"net"
	"net/netip"
	"slices"
	"syscall"
	"time"
)

// window is how much may lie unread before a writer has to wait.
const window = 256 << 10

type segment struct {
	due time.Time
	// held marks what was sent during an outage, and waits for its end.
	held bool
	data []byte // nil ends the stream
}

type conn struct {
	endpoint
	local, remote netip.AddrPort
	peer          *conn
	incoming      []segment
	unread        int
	writing       bool
}

func (c *conn) LocalAddr() net.Addr  { return net.TCPAddrFromAddrPort(c.local) }
func (c *conn) RemoteAddr() net.Addr { return net.TCPAddrFromAddrPort(c.remote) }
func (c *conn) Close() error         { return c.shut(c.hangUp) }
func (c *conn) hangUp()              { c.transmit(nil) }

func (c *conn) transmit(data []byte) {
	c.peer.incoming = append(c.peer.incoming, segment{time.Now().Add(c.conditions.Delay), c.conditions.Down, data})
	c.peer.unread += len(data)
	c.peer.changed.Broadcast()
}

func (c *conn) Read(buffer []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for {
		if err := c.usable(c.readDeadline); err != nil {
			return 0, failure("read", c.RemoteAddr(), err)
		}
		if len(c.incoming) == 0 {
			c.wait(c.readDeadline)
			continue
		}
		switch first := &c.incoming[0]; {
		case first.held && c.conditions.Down:
			c.waitForPath(c.readDeadline)
		case time.Now().Before(first.due):
			c.wait(c.readDeadline, first.due)
		case first.data == nil:
			return 0, io.EOF
		default:
			n := copy(buffer, first.data)
			if first.data = first.data[n:]; len(first.data) == 0 {
				c.incoming = c.incoming[1:]
			}
			c.unread -= n
			c.peer.changed.Broadcast()
			return n, nil
		}
	}
}

func (c *conn) Write(data []byte) (int, error) {
	data = slices.Clone(data)
	c.mu.Lock()
	tap, err := c.tap, c.usable(c.writeDeadline)
	c.mu.Unlock()
	// The tap comes first, so that it never sees an answer before its question.
	if tap != nil && err == nil {
		tap(Packet{TCP: true, From: c.local, To: c.remote, Data: data})
	}
	n, err := c.write(data)
	if err != nil {
		return n, failure("write", c.RemoteAddr(), err)
	}
	return n, nil
}

func (c *conn) write(data []byte) (sent int, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	// As on a real socket, concurrent writes do not interleave.
	for c.writing {
		c.wait()
	}
	c.writing = true
	defer c.changed.Broadcast()
	defer func() { c.writing = false }()
	for {
		if err := c.usable(c.writeDeadline); err != nil {
			return sent, err
		}
		if c.peer.closed && !c.conditions.Down {
			return sent, syscall.EPIPE
		}
		if n := min(len(data)-sent, window-c.peer.unread); n > 0 {
			c.transmit(data[sent : sent+n])
			sent += n
		}
		if sent == len(data) {
			return sent, nil
		}
		c.waitForPath(c.writeDeadline)
	}
}
