package main

import (
	"context"
	"fmt"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

type statusCommand struct{ clientFlags }

func (statusCommand) Help() string {
	return "Example:\n\n  ecall status --socket /run/ecall/control.sock"
}

func (c statusCommand) Run(ctx context.Context, streams cli.Streams) error {
	status, err := c.daemon().Status(ctx)
	if err != nil {
		return err
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, status)
	}
	_, err = fmt.Fprint(streams.Out, status)
	return err
}

type eventsCommand struct{ clientFlags }

func (eventsCommand) Help() string {
	return "Prints each event as it happens, until interrupted. JSON is one object a line.\n\nExample:\n\n  ecall events --json"
}

func (c eventsCommand) Run(ctx context.Context, streams cli.Streams) error {
	events, err := c.daemon().Events(ctx)
	if err != nil {
		return err
	}
	for event := range events {
		if err := c.printEvent(streams.Out, event); err != nil {
			return err
		}
	}
	return cli.UnlessInterrupted(ctx, errDaemonGone)
}

type recordsCommand struct{ clientFlags }

func (recordsCommand) Help() string {
	return "A record is erased within 13 hours of its trigger. JSON is one array.\n\nExample:\n\n  ecall records"
}

func (c recordsCommand) Run(ctx context.Context, streams cli.Streams) error {
	records, err := c.daemon().Records(ctx)
	if err != nil {
		return err
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, append([]ivs.Record{}, records...))
	}
	_, err = fmt.Fprint(streams.Out, control.DescribeRecords(records))
	return err
}
