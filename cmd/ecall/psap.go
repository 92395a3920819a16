package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"strings"

	"github.com/ecall/ecall/internal/bench/console"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/textfile"
)

type psapCommand struct {
	psapFlags
	Console string `placeholder:"ADDRESS" help:"Also serve the web console there. A port alone is on loopback."`
	JSON    bool   `name:"json" help:"Print the timeline as one JSON object a line."`
}

func (psapCommand) Help() string {
	return `The PSAP answers an ordinary call to its module, or an INVITE. It never places an emergency call. It runs until interrupted, and takes these commands on standard input:

  ` + strings.ReplaceAll(station.Usage, "\n", "\n  ") + `

Example:

  ecall bench psap --port /dev/ttyUSB2 --audio serial:/dev/ttyUSB1 --profile quectel
  ecall bench psap --sip 5060 --console 8112`
}

func (c psapCommand) Run(ctx context.Context, streams cli.Streams) error {
	config, err := c.config(streams.Err)
	if err != nil {
		return err
	}
	var listener net.Listener
	if c.Console != "" {
		if listener, err = listenForConsole("--console", c.Console, streams.Err); err != nil {
			return err
		}
		defer listener.Close()
	}
	printer, journal := station.NewPrinter(streams.Out, c.JSON), console.NewJournal()
	defer printer.Close()
	config.Observe, config.Tap = func(entry rig.Entry) { printer.Add(entry); journal.Add(entry) }, journal.Tap
	psap, err := station.Start(config)
	if err != nil {
		return err
	}
	defer psap.Close()
	if c.Certificate != "" {
		if err := os.WriteFile(c.Certificate, psap.CertificatePEM(), 0o644); err != nil {
			return err
		}
	}
	announcePSAP(streams.Err, config, psap, listener)

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() { // it may be left waiting for a line when the program ends
		if psap.Obey(streams.In, func(err error) { complain(streams.Err, err) }) {
			stop()
		}
	}()
	if listener != nil {
		return console.Serve(ctx, listener, console.DeskOnly(psap, journal, config.Tables))
	}
	<-ctx.Done()
	return nil
}

func announcePSAP(out io.Writer, config station.Config, psap *station.Station, console net.Listener) {
	fmt.Fprintf(out, "The PSAP uses the %s tables. Type help for its commands.\n", config.Tables.Origin())
	if config.SIP != nil {
		fmt.Fprintf(out, "SIP is at %s (UDP and TCP) and %s (TLS).\n", psap.SIPAddress(sipua.UDP), psap.SIPAddress(sipua.TLS))
	}
	if console != nil {
		fmt.Fprintf(out, "The console is at %s\n", consoleURL(console))
	}
}

func complain(out io.Writer, err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(out, textfile.Printable(line))
	}
}
