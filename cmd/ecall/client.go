package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
)

// clientFlags are those of every command that talks to a daemon.
type clientFlags struct {
	Socket string `placeholder:"PATH" default:"/run/ecall/control.sock" env:"ECALL_SOCKET" help:"The daemon's control socket."`
	JSON   bool   `name:"json" help:"Print JSON."`
}

func (f clientFlags) daemon() control.Client { return control.NewClient(f.Socket) }

func (f clientFlags) printEvent(out io.Writer, event control.Event) error {
	if f.JSON {
		return cli.PrintJSON(out, event)
	}
	_, err := fmt.Fprintln(out, event.Time.Local().Format("15:04:05.000"), event)
	return err
}

// blame gives the daemon's refusal of a request the exit code of bad input.
func blame(err error) error {
	if errors.Is(err, control.ErrBadRequest) {
		return cli.BadInput(err)
	}
	return err
}

var errDaemonGone = errors.New("the daemon stopped, or this client fell behind its events")
