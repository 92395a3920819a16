package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecall/ecall/internal/bench/console"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

type serveCommand struct {
	Listen  string             `default:"127.0.0.1:8112" placeholder:"ADDRESS" help:"Where the console is served (${default}). A port alone is on loopback, and 0 is any free one."`
	Bearer  ivs.Bearer         `default:"cellular" help:"cellular (in-band modem) or ims (SIP first, then cellular)."`
	Profile module.Personality `default:"generic" help:"The module to simulate: generic, quectel, simcom, telit or ublox."`
	modemTablesFlag
	External bool   `help:"Serve an ecalld that you start yourself, and print its configuration."`
	Dir      string `type:"path" placeholder:"DIR" help:"With --external, keep the ports, configuration and state there, not in a temporary directory."`
	JSON     bool   `name:"json" help:"Print one JSON object once the console is up."`
}

func (serveCommand) Help() string {
	return `The car, module, network and PSAP are simulated. Nothing real is dialled. It runs until interrupted.

Example:

  ecall bench serve
  ecall bench serve --bearer ims --external --dir bench`
}

func (c serveCommand) Run(ctx context.Context, streams cli.Streams) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	listener, err := listenForConsole("--listen", c.Listen, streams.Err)
	if err != nil {
		return err
	}
	defer listener.Close()
	if c.Dir != "" {
		options.ExternalDir, err = c.Dir, os.MkdirAll(c.Dir, 0o755)
	} else if c.External {
		options.ExternalDir, err = os.MkdirTemp("", "ecall-bench-")
		defer os.RemoveAll(options.ExternalDir)
	}
	if err != nil {
		return err
	}
	bench, err := console.StartBench(options)
	if errors.Is(err, console.ErrNotOurs) {
		return cli.BadInput(err)
	} else if err != nil {
		return err
	}
	defer bench.Close()
	if err := c.announce(streams.Out, consoleURL(listener), options.Tables, bench); err != nil {
		return err
	}
	return console.Serve(ctx, listener, bench)
}

func (c serveCommand) options() (options console.Options, err error) {
	if c.Dir != "" && !c.External {
		return options, cli.BadInput(errors.New("--dir needs --external"))
	}
	options = console.Options{Bearer: c.Bearer, Profile: c.Profile, TablesPath: c.Tables}
	if options.Tables, err = c.load(); err == nil && !strings.EqualFold(c.Tables, modem.OriginBench.String()) {
		options.TablesPath, err = filepath.Abs(c.Tables)
	}
	return options, err
}

func (c serveCommand) announce(out io.Writer, url string, tables *modem.Tables, bench *console.Bench) error {
	path, text := bench.Config()
	if c.JSON {
		return cli.PrintJSON(out, struct {
			URL    string       `json:"url"`
			Tables modem.Origin `json:"tables"`
			Config string       `json:"config,omitzero"`
		}{url, tables.Origin(), path})
	}
	if c.External {
		fmt.Fprintf(out, "%s\nThat configuration is in a file. In another terminal:\n\n  ecalld --config %s\n\n", text, path)
	}
	_, err := fmt.Fprintf(out, "The console is at %s (%s tables). Ctrl-C stops it.\n", url, tables.Origin())
	return err
}
