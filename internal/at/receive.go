package at

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// Idle hands on unsolicited lines until the deadline, or until done says so.
// It asks done after each line and each wake-up.
func (c *Conn) Idle(ctx context.Context, deadline time.Time, done func() bool) error {
	timer := time.NewTimer(time.Until(deadline))
	defer timer.Stop()
	for !done() {
		line, err := c.receive(ctx, timer)
		if errors.Is(err, ErrTimeout) {
			break
		}
		if err != nil {
			return err
		}
		c.stray(line)
	}
	return nil
}

// drain deals with what came before a command, which cannot be its reply.
func (c *Conn) drain() error {
	for range len(c.lines) {
		line, err := c.sift(<-c.lines)
		if err != nil {
			return err
		}
		c.stray(line)
	}
	return nil
}

// receive waits for a line. It returns "" after a wake-up, and for a line that
// concerns the connection alone.
func (c *Conn) receive(ctx context.Context, timer *time.Timer) (string, error) {
	select {
	case line, open := <-c.lines:
		if !open {
			return "", fmt.Errorf("%w: %w", ErrPortLost, c.readErr)
		}
		return c.sift(line)
	case <-c.options.Wake:
		return "", nil
	case <-timer.C:
		return "", ErrTimeout
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func (c *Conn) sift(line string) (string, error) {
	c.options.Trace.note(Received, line)
	switch {
	case c.options.Restarted != nil && c.options.Restarted(line):
		c.inStep, c.probeOwed = false, false
		return "", ErrRestarted
	case isEcho(line):
		if c.options.Echoed != nil {
			c.options.Echoed()
		}
	case strings.HasPrefix(line, probeReply):
		c.probeOwed = true
	case c.probeOwed && line == resultOK:
		c.inStep, c.probeOwed = true, false
	default:
		return line, nil
	}
	return "", nil
}

// stray takes a line that no command has claimed.
func (c *Conn) stray(line string) {
	if line != "" && line != prompt && !isResult(line) && c.options.Unsolicited != nil {
		c.options.Unsolicited(line)
	}
}

func isEcho(line string) bool {
	return line == "AT" || len(line) > 2 && strings.HasPrefix(line, "AT") && !strings.Contains(line, " ")
}
