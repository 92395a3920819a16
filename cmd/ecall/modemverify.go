package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/modem"
)

// longestVerifyRecording bounds memory: verifying holds the whole recording.
const longestVerifyRecording = 10 * time.Minute

type modemVerifyCommand struct {
	Tables string `required:"" placeholder:"FILE" help:"The table file to check and mark. With -o, also ecall_rom.c or the 3GPP zip."`
	MSD    string `name:"msd" placeholder:"HEX" help:"The MSD that the recording's uplink carries, as hex or a file."`
	ACK    *uint8 `name:"ack" placeholder:"VALUE" help:"The value of a higher-layer ACK in its downlink: 2 for clear-down."`
	Output string `short:"o" placeholder:"OUT" help:"Write here, and leave the table file as it is."`
	JSON   bool   `help:"Print an object with file, tables, conventions and bits."`
	recordingArgument
}

func (modemVerifyCommand) Help() string {
	return "The recording must be of a modem that follows the standard, not of this one. Results add up over several runs.\n\nExample:\n\n" + exampleVerify
}

func (c modemVerifyCommand) Run(ctx context.Context, streams cli.Streams) error {
	tables, err := c.load()
	if err != nil {
		return cli.BadInput(err)
	}
	known := rom.Known{ACK: c.ACK}
	if c.MSD != "" {
		if known.MSD, err = readMSDFlag(c.MSD, streams.In); err != nil {
			return err
		}
	}
	in, err := c.open(streams.In)
	if err != nil {
		return err
	}
	defer in.Close()
	channels, err := in.Channels(ctx, longestVerifyRecording)
	if err != nil {
		return cli.BadInput(err)
	}
	tables, report, err := rom.Verify(tables, known, channels)
	if err != nil {
		return fmt.Errorf("%w\nnothing was written", err)
	}
	report.File = cmp.Or(c.Output, c.Tables)
	if err := rom.Save(report.File, tables); err != nil {
		return err
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, report)
	}
	return report.Print(streams.Out)
}

func (c modemVerifyCommand) load() (*modem.Tables, error) {
	switch {
	case c.MSD == "" && c.ACK == nil:
		return nil, errors.New("say what the recording carries: give --msd, --ack or both")
	case c.ACK != nil && *c.ACK > 15:
		return nil, fmt.Errorf("--ack: %d does not fit in four bits", *c.ACK)
	}
	loaded, err := rom.Load(c.Tables)
	switch {
	case err != nil:
		return nil, err
	case loaded.Tables.Origin() == modem.OriginBench:
		return nil, errors.New("the bench tables are our own, so there is nothing to verify: import the standard's first")
	case loaded.Findings == nil:
		return loaded.Tables, refuseToOverwrite(c.Output, c.Recording, c.MSD)
	case c.Output == "":
		return nil, fmt.Errorf("%s is not a table file, so it cannot be marked: give -o OUT", c.Tables)
	}
	return loaded.Tables, refuseToOverwrite(c.Output, c.Recording, c.MSD, c.Tables)
}
