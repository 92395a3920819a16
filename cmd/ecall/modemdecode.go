package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/recording"
)

type modemDecodeCommand struct {
	modemTablesFlag
	Plot string `placeholder:"FILE.svg" help:"Draw the waveform with the messages marked."`
	JSON bool   `help:"Print one object a line for each message."`
	recordingArgument
}

func (modemDecodeCommand) Help() string {
	return "Reads either direction, or both with one to a channel. Exits with 1, and says why, if nothing decodes.\n\n" +
		"Example:\n\n  ecall modem decode --tables tables.json --plot call.svg call.wav"
}

func (c modemDecodeCommand) Run(ctx context.Context, streams cli.Streams) error {
	if err := refuseToOverwrite(c.Plot, c.Recording, c.Tables); err != nil {
		return err
	}
	if strings.HasSuffix(strings.ToLower(c.Plot), ".wav") {
		return cli.BadInput(fmt.Errorf("--plot takes the SVG file to write, and %s looks like a recording", c.Plot))
	}
	tables, err := c.load()
	if err != nil {
		return err
	}
	in, err := c.open(streams.In)
	if err != nil {
		return err
	}
	defer in.Close()

	title, channels := recording.Title(in, tables.Origin()), in.Format().Channels
	var plot *recording.Plot
	if c.Plot != "" {
		plot = recording.NewPlot(title, channels)
	}
	show := recording.JSONLines(streams.Out, tables.Origin())
	if !c.JSON {
		fmt.Fprintln(streams.Out, title)
		show = recording.Timeline(streams.Out, channels)
	}
	summary, err := recording.Scan(ctx, in, tables, plot, show)
	if err != nil {
		return err
	}
	if !c.JSON {
		fmt.Fprintf(streams.Out, "Found %v.\n", summary)
	}
	if plot != nil {
		err = os.WriteFile(c.Plot, plot.SVG(summary), 0o666)
	}
	if !summary.Decoded() {
		return errors.Join(fmt.Errorf("nothing decoded: %s", strings.Join(summary.Notes(), "\n")), err)
	}
	for _, note := range summary.Notes() {
		fmt.Fprintln(streams.Err, "Note:", note)
	}
	return err
}
