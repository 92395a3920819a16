// Package chat is the occupants' end of a text conversation with the PSAP.
package chat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// Screen shows a conversation.
type Screen interface {
	// Typed and Received get the next characters; '\b' erases and '\n' ends a line.
	Typed(text string)
	Received(text string)
	Notice(event control.Event)
	// Flush shows any line that is still open.
	Flush()
}

// pause is how long an unfinished line waits on a screen that shows only whole ones.
const pause = 2 * time.Second

// Conversation is one run of a chat.
type Conversation struct {
	Daemon control.Daemon
	// Medium is real-time text, or messages a line at a time.
	Medium control.Medium
	Keys   io.Reader
	Screen Screen
}

// Run lasts until the keys, the call or ctx end. Leaving never ends the call.
func (c Conversation) Run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer c.Screen.Flush()
	events, err := c.Daemon.Events(ctx)
	if err != nil {
		return err
	}
	if err := c.open(ctx, events); err != nil || ctx.Err() != nil {
		return err
	}
	keys := make(chan string)
	go readKeys(ctx, c.Keys, keys)
	var unsent string // of a message
	for {
		select {
		case text, more := <-keys:
			if !more {
				return c.write(ctx, unsent)
			}
			c.Screen.Typed(text)
			if unsent, err = c.send(ctx, unsent, text); err != nil {
				return err
			}
		case event, more := <-events:
			if over, err := c.follow(event, more); over {
				return cli.UnlessInterrupted(ctx, err)
			}
		case <-time.After(pause):
			c.Screen.Flush()
		}
	}
}

// open returns once the PSAP has accepted the medium, so that nobody types into nothing.
func (c Conversation) open(ctx context.Context, events <-chan control.Event) error {
	status, err := c.Daemon.Status(ctx)
	state := status.Media[c.Medium]
	if err != nil || state == control.MediumAccepted {
		return err
	}
	request := control.MediaRequest{Action: control.MediaAdd, Medium: c.Medium}
	if state == control.MediumWaiting {
		request.Action = control.MediaAllow
	}
	if err := c.Daemon.Media(ctx, request); err != nil {
		return err
	}
	for { // as long as the PSAP rings; SIP itself times an offer out
		event, more := <-events
		if event.Medium == c.Medium && event.State == control.MediumAccepted {
			return nil
		}
		if over, err := c.follow(event, more); over {
			return cli.UnlessInterrupted(ctx, errors.Join(errors.New("the conversation could not be opened"), err))
		}
	}
}

// follow shows an event, and says whether the conversation is over.
func (c Conversation) follow(event control.Event, more bool) (over bool, err error) {
	ours := event.Medium == c.Medium
	switch {
	case !more:
		return true, errors.New("the daemon has stopped")
	case event.Name == control.EventText:
		c.Screen.Received(event.Text)
	case event.Name == control.EventMessage:
		c.Screen.Received(event.Text + "\n")
	case ours && (event.State == control.MediumRejected || event.State == control.MediumDropped):
		return true, fmt.Errorf("%s was %s; speak if you can", c.Medium, event.State)
	case event.Is(ivs.StepEnded), ours && event.State == control.MediumClosed:
		c.Screen.Notice(event)
		return true, nil
	case event.State == control.MediumWaiting, event.Name == control.EventMediumFailed, event.Name == control.EventFileReceived:
		c.Screen.Notice(event)
	}
	return false, nil
}

// send passes real-time text on at once, and a message once its line is whole.
func (c Conversation) send(ctx context.Context, unsent, text string) (string, error) {
	if c.Medium == control.Text {
		return "", c.write(ctx, text)
	}
	lines, rest := edit(unsent, text)
	for _, line := range lines {
		if err := c.write(ctx, line); err != nil {
			return "", err
		}
	}
	return rest, nil
}

func (c Conversation) write(ctx context.Context, text string) error {
	if text == "" {
		return nil
	}
	return c.Daemon.Media(ctx, control.MediaRequest{Action: control.MediaWrite, Medium: c.Medium, Text: text})
}
