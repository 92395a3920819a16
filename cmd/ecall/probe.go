package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/probe"
	"github.com/ecall/ecall/internal/serial"
)

type probeCommand struct {
	Port  string `arg:"" optional:"" type:"path" help:"The module's AT port. Without it, the USB serial ports are listed."`
	Baud  int    `placeholder:"RATE" help:"The port's rate, if it is a UART (115200 by default)."`
	Trace bool   `help:"Show the AT dialogue on standard error, with numbers masked."`
	JSON  bool   `help:"Print one JSON object."`
}

func (probeCommand) Help() string {
	return `The probe only asks questions: it never dials, enters no PIN and resets nothing. Its findings are comments, so the output can be saved as a configuration. Stop ecalld and ModemManager first.

Example:

  ecall probe /dev/ttyUSB2 > ecall.toml`
}

func (c probeCommand) Run(ctx context.Context, streams cli.Streams) error {
	system := probe.System{Root: "/"}
	if c.Port == "" {
		return cli.BadInput(noPortNamed(system.Ports()))
	}
	if c.Baud != 0 {
		if err := serial.CheckBaud(c.Baud); err != nil {
			return cli.BadInput(err)
		}
	}
	port, err := serial.OpenLine(c.Port, c.Baud)
	switch {
	case errors.Is(err, serial.ErrBusy):
		return fmt.Errorf("%w\nif ecalld has it, see ecall status or stop the daemon", err)
	case err != nil:
		return cli.BadInput(err)
	}
	var trace at.Trace
	if c.Trace {
		trace = func(direction at.Direction, line string) { fmt.Fprintln(streams.Err, direction, line) }
	}
	report, err := probe.Examine(ctx, port, trace)
	if errors.Is(err, at.ErrMute) {
		return fmt.Errorf("%s: %w\ntry its other ports, or another --baud", c.Port, err)
	}
	if err == nil {
		err = report.Advise(system, c.Port, c.Baud)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.Port, err)
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, report)
	}
	_, err = fmt.Fprint(streams.Out, report)
	return err
}

func noPortNamed(ports []probe.Port) error {
	if len(ports) == 0 {
		return errors.New("name the module's AT port; no USB serial port was found")
	}
	lines := []string{"name the module's AT port, which is often interface 2:"}
	for _, port := range ports {
		lines = append(lines, "  "+port.String())
	}
	return errors.New(strings.Join(lines, "\n"))
}
