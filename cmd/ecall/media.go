package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ecall/ecall/internal/chat"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
)

type textCommand struct {
	Words   []string `arg:"" optional:"" help:"Send these words and leave."`
	Message bool     `help:"Send whole messages (MSRP) instead of real-time text."`
	clientFlags
}

func (textCommand) Help() string {
	return `A two-way chat with the emergency centre, during a call over SIP. It lasts until the input or the call ends. Leaving never ends the call.

Example:

  ecall text
  ecall text Two of us are hurt`
}

func (c textCommand) Run(ctx context.Context, streams cli.Streams) error {
	conversation := chat.Conversation{Daemon: c.daemon(), Medium: control.Text, Keys: streams.In}
	if c.Message {
		conversation.Medium = control.Message
	}
	if len(c.Words) > 0 {
		conversation.Keys = strings.NewReader(strings.Join(c.Words, " ") + "\n")
	}
	var restore func()
	conversation.Screen, restore = c.screen(conversation.Keys, streams.Out)
	defer restore()
	return blame(conversation.Run(ctx))
}

func (c textCommand) screen(keys io.Reader, out io.Writer) (screen chat.Screen, restore func()) {
	if c.JSON {
		return chat.NewJSON(out), func() {}
	}
	keyboard, _ := keys.(*os.File)
	if display, _ := out.(*os.File); keyboard != nil && display != nil {
		if screen, restore, err := chat.OpenTerminal(keyboard, display); err == nil {
			return screen, restore
		}
	}
	return chat.NewTranscript(out), func() {}
}

type mediaCommand struct {
	Action   control.MediaAction `arg:"" enum:"allow,deny,add,remove" help:"allow or deny what the PSAP added; add or remove one yourself."`
	Medium   control.Medium      `arg:"" optional:"" complete:"text,message,file,video" help:"text, message, file or video. Allow and deny need none if only one is waiting."`
	SendOnly bool                `help:"Add video one way, from the camera."`
	clientFlags
}

func (mediaCommand) Help() string {
	return `The PSAP's answer shows in ecall status and ecall events. Adding or allowing video starts the camera.

Example:

  ecall media allow video
  ecall media remove video`
}

func (c mediaCommand) Run(ctx context.Context, streams cli.Streams) error {
	request := control.MediaRequest{Action: c.Action, Medium: c.Medium, SendOnly: c.SendOnly}
	if err := c.daemon().Media(ctx, request); err != nil {
		return blame(err)
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, request)
	}
	_, err := fmt.Fprintln(streams.Out, "The daemon has taken the request; ecall status shows how each medium stands.")
	return err
}
