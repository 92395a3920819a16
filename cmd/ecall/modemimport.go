package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/modem"
)

const (
	exampleImport = "  ecall modem tables import 26268.zip -o tables.json"
	exampleVerify = "  ecall modem tables verify --tables tables.json --msd sent.hex --ack 2 call.wav"
)

type modemTablesCommands struct {
	Import modemImportCommand `cmd:"" help:"Make a table file from the 3GPP reference code."`
	Verify modemVerifyCommand `cmd:"" help:"Check a table file against a recording of another modem, and mark it."`
}

func (modemTablesCommands) Help() string {
	return "Example:\n\n" + exampleImport + "\n" + exampleVerify
}

type modemImportCommand struct {
	File   string `arg:"" help:"The zip of 3GPP TS 26.268, as downloaded, or its ecall_rom.c."`
	Output string `required:"" short:"o" placeholder:"OUT" help:"The table file to write."`
	Force  bool   `help:"Replace a table file although recordings have settled conventions in it."`
	JSON   bool   `help:"Print an object with file, tables and arrays."`
}

func (modemImportCommand) Help() string {
	return "The standard gives three of the modem's tables only in its reference code, a free download from 3GPP.\n\nExample:\n\n" + exampleImport
}

func (c modemImportCommand) Run(streams cli.Streams) error {
	if err := refuseToOverwrite(c.Output, c.File); err != nil {
		return err
	}
	loaded, err := rom.Load(c.File)
	if err != nil {
		return cli.BadInput(err)
	}
	if loaded.Findings == nil {
		return cli.BadInput(fmt.Errorf("%s needs no import: give it to --tables as it is", c.File))
	}
	if !c.Force && rom.HoldsSettled(c.Output) {
		return cli.BadInput(fmt.Errorf("%s holds what recordings have settled: name another file, or give --force to start afresh", c.Output))
	}
	if err := rom.Save(c.Output, loaded.Tables); err != nil {
		return err
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, struct {
			File   string        `json:"file"`
			Tables modem.Origin  `json:"tables"`
			Arrays []rom.Finding `json:"arrays"`
		}{c.Output, loaded.Tables.Origin(), loaded.Findings})
	}
	out := tabwriter.NewWriter(streams.Out, 0, 0, 2, ' ', 0)
	if loaded.Member != "" {
		fmt.Fprintf(out, "Read %s from the zip.\n", textfile.Printable(loaded.Member))
	}
	for _, finding := range loaded.Findings {
		fmt.Fprintf(out, "%s\t%s\t%s\n", finding.Array, finding.Verdict, finding.Detail)
	}
	fmt.Fprintf(out, "Wrote %s: imported tables. Five conventions are assumed until 'ecall modem tables verify' settles them.\n", c.Output)
	return out.Flush()
}
