package at

import (
	"context"
	"errors"
	"time"
)

// AT has no sequence numbers, so a late OK looks like the next command's. The
// probe is a harmless query whose reply can be told from any other, however
// late it comes and however many are on their way.
const (
	probe      = "AT+CMEE?"
	probeReply = "+CMEE:"

	textResults = "ATQ0V1"

	// ESC aborts a command in progress or a prompt; CR ends a half-sent line.
	abort        = "\x1b\r"
	endOfPayload = "\x1a"

	// V.250 lets a module ignore an abort in a command's first 125 ms.
	probeInterval = 250 * time.Millisecond
	probeAttempts = 12
	// quietAfterResult outlasts those 125 ms, and still lets a module that does not
	// know the probe be ready within 200 ms.
	quietAfterResult = 150 * time.Millisecond
)

// Settle makes sure that the module is listening and that no result of an
// earlier command, or an earlier process, is still to come. Exec does this
// itself; a caller that must know whether a command left at all does it first.
func (c *Conn) Settle(ctx context.Context) error {
	if err := c.drain(); err != nil {
		return err
	}
	for attempt := 0; !c.inStep; attempt++ {
		if attempt == probeAttempts {
			return ErrMute
		}
		if attempt == probeAttempts/2 { // someone may have left it on numeric results, or none
			c.options.Trace.note(Sent, textResults)
			if err := c.write(ctx, textResults+"\r"); err != nil {
				return err
			}
		}
		if err := c.probeOnce(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (c *Conn) probeOnce(ctx context.Context) error {
	c.probeOwed = false
	c.options.Trace.note(Sent, probe)
	if err := c.write(ctx, abort+probe+"\r"); err != nil {
		return err
	}
	timer := time.NewTimer(probeInterval)
	defer timer.Stop()
	for results := 0; !c.inStep; {
		line, err := c.receive(ctx, timer)
		switch {
		case errors.Is(err, ErrTimeout):
			// A result and then silence also do: the module does not know
			// the probe, or threw it away while it was busy.
			c.inStep = results > 0
			return nil
		case err != nil:
			return err
		case isResult(line):
			if results++; results <= probeAttempts {
				timer.Reset(quietAfterResult)
			}
		default:
			c.stray(line)
		}
	}
	return nil
}
