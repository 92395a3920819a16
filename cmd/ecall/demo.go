package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/ecall/ecall/internal/bench/demo"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/ivs"
)

type demoCommand struct {
	Bearer ivs.Bearer `default:"cellular" complete:"cellular,ims" help:"cellular (in-band modem) or ims (SIP, with text)."`
	Record string     `placeholder:"DIR" help:"Keep the call's audio there, as uplink.wav and downlink.wav."`
	JSON   bool       `name:"json" help:"Print only the result, as JSON."`
}

func (demoCommand) Help() string {
	return `The daemon's own code calls a simulated module and PSAP, in real time. Nothing real is dialled.

Example:

  ecall demo --record call
  ecall demo --bearer ims`
}

func (c demoCommand) Run(ctx context.Context, streams cli.Streams) error {
	story := streams.Out
	if c.JSON {
		story = io.Discard
	}
	fmt.Fprint(story, "A simulated eCall: the car, module, network and PSAP are all in this program.\n\n")
	result, err := demo.Run(ctx, demo.Options{Bearer: c.Bearer, RecordIn: c.Record, Story: story})
	switch {
	case c.JSON:
		return errors.Join(err, cli.PrintJSON(streams.Out, result))
	case err != nil:
	case c.Bearer == ivs.Packet:
		fmt.Fprint(story, "\nThe MSD arrived intact with the INVITE, before the answer.\n")
	default:
		fmt.Fprintf(story, "\nThe MSD arrived intact %.2f s after the answer (G.711, 200 ms round trip, bench tables).\n", result.SecondsToMSD)
	}
	return err
}
