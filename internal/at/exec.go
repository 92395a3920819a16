package at

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

const (
	maxCommand    = 1024
	maxReplyLines = 64

	// defaultTimeout suits a command that the module answers from memory.
	defaultTimeout = time.Second
)

// Command is one command line and what to expect of it.
type Command struct {
	// Text is the whole line, from "AT", without the carriage return.
	Text string
	// Payload is sent when the module prompts for it.
	Payload string
	// Reply picks out the lines that answer the command; see [Prefix].
	Reply func(line string) bool
	// Dials is true if NO CARRIER and its like are results of this command.
	Dials bool
	// Timeout is defaultTimeout if zero.
	Timeout time.Duration
	// Abandon is asked after each line and each wake-up. Once it says true,
	// Exec waits for Grace at most. The next command aborts this one.
	Abandon func() bool
	Grace   time.Duration
}

// Prefix is a [Command.Reply] for lines that begin with prefix.
func Prefix(prefix string) func(line string) bool {
	return func(line string) bool { return strings.HasPrefix(line, prefix) }
}

// CheckText refuses text that a module would not read as one command line.
func CheckText(text string) error {
	switch {
	case !strings.HasPrefix(text, "AT"):
		return fmt.Errorf("%w: it must begin with AT", errBadCommand)
	case len(text) > maxCommand:
		return fmt.Errorf("%w: the limit is %d characters", errBadCommand, maxCommand)
	case strings.ContainsFunc(text, unprintable):
		return fmt.Errorf("%w: only printable ASCII is allowed", errBadCommand)
	}
	return nil
}

// Exec sends a command and returns the lines of its reply. A result other
// than OK or CONNECT is a [*ResultError].
func (c *Conn) Exec(ctx context.Context, command Command) ([]string, error) {
	if err := errors.Join(CheckText(command.Text), CheckText("AT"+command.Payload)); err != nil {
		return nil, err
	}
	if err := c.Settle(ctx); err != nil {
		return nil, err
	}
	c.inStep, c.probeOwed = false, false
	c.options.Trace.note(Sent, command.Text)
	if err := c.write(ctx, command.Text+"\r"); err != nil {
		return nil, err
	}
	lines, result, err := c.await(ctx, command)
	c.inStep = err == nil
	if err == nil && result != resultOK && !strings.HasPrefix(result, resultConnect) {
		err = &ResultError{Result: result}
	}
	return lines, err
}

func (c *Conn) await(ctx context.Context, command Command) (lines []string, result string, err error) {
	if command.Timeout == 0 {
		command.Timeout = defaultTimeout
	}
	timer := time.NewTimer(command.Timeout)
	defer timer.Stop()
	abandoned := false
	for {
		if !abandoned && command.Abandon != nil && command.Abandon() {
			abandoned = true
			timer.Reset(command.Grace)
		}
		line, err := c.receive(ctx, timer)
		switch {
		case abandoned && errors.Is(err, ErrTimeout):
			return nil, "", ErrAbandoned
		case err != nil:
			return nil, "", err
		case line == "":
		case isResult(line), command.Dials && IsCallResult(line):
			return lines, line, nil
		case line == prompt && command.Payload != "":
			c.options.Trace.note(Sent, command.Payload)
			if err := c.write(ctx, command.Payload+endOfPayload); err != nil {
				return nil, "", err
			}
			command.Payload = ""
		case command.Reply != nil && !IsCallResult(line) && command.Reply(line):
			if len(lines) < maxReplyLines {
				lines = append(lines, line)
			}
		default:
			c.stray(line)
		}
	}
}
