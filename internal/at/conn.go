// Package at speaks AT commands (ITU-T V.250, 3GPP TS 27.007) on a byte stream.
//
// A [Conn] belongs to one goroutine. Replies and unsolicited lines reach that
// goroutine in the order of the wire, while it is in [Conn.Exec] or [Conn.Idle].
package at

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"
)

const (
	readSize   = 512
	queuedRead = 64
	writeLimit = 2 * time.Second
)

// Options are a connection's hooks. Any may be left out.
type Options struct {
	// Unsolicited gets each line that is no part of a reply.
	Unsolicited func(line string)
	// Restarted recognises the module's boot banner.
	Restarted func(line string) bool
	// Echoed is called when the module repeats a command.
	Echoed func()
	// Wake makes a waiting Exec or Idle look at its condition again.
	Wake  <-chan struct{}
	Trace Trace
}

// Conn is a dialogue with one module.
type Conn struct {
	options Options
	port    io.ReadWriteCloser
	workers sync.WaitGroup
	closed  chan struct{}

	lines   chan string // closed once readErr is set
	readErr error
	writes  chan []byte
	written chan error

	inStep    bool // no result of an earlier command can still come
	probeOwed bool // the next result ends the reply to a probe
}

// New takes over port, whose Close must wake a blocked Read or Write.
func New(port io.ReadWriteCloser, options Options) *Conn {
	c := &Conn{
		options: options,
		port:    port,
		closed:  make(chan struct{}),
		lines:   make(chan string, queuedRead),
		writes:  make(chan []byte),
		written: make(chan error, 1),
	}
	c.workers.Go(c.readLines)
	c.workers.Go(c.writeAll)
	return c
}

// Close closes the port and waits for the connection's goroutines.
func (c *Conn) Close() error {
	close(c.closed)
	err := c.port.Close()
	c.workers.Wait()
	return err
}

func (c *Conn) readLines() {
	defer close(c.lines)
	var framer framer
	chunk := make([]byte, readSize)
	for c.readErr == nil {
		var n int
		n, c.readErr = c.port.Read(chunk)
		for _, b := range chunk[:n] {
			if line := framer.add(b); line != "" {
				select {
				case c.lines <- line:
				case <-c.closed:
					return
				}
			}
		}
	}
}

func (c *Conn) writeAll() {
	for {
		select {
		case data := <-c.writes:
			_, err := c.port.Write(data)
			c.written <- err
		case <-c.closed:
			return
		}
	}
}

func (c *Conn) write(ctx context.Context, data string) error {
	limit := time.NewTimer(writeLimit)
	defer limit.Stop()
	writes := c.writes
	for {
		select {
		case writes <- []byte(data):
			writes = nil
		case err := <-c.written:
			if err != nil {
				return fmt.Errorf("%w: %w", ErrPortLost, err)
			}
			return nil
		case <-limit.C:
			return fmt.Errorf("%w: a write blocked for %s", ErrPortLost, writeLimit)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
