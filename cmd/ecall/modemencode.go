package main

import (
	"fmt"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

type modemEncodeCommand struct {
	MSD    string `required:"" name:"msd" placeholder:"HEX" help:"Up to 140 bytes, as hex or a file."`
	Robust bool   `help:"Use the robust mode, not the fast one."`
	modemTablesFlag
	Output string `required:"" short:"o" placeholder:"OUT.wav" help:"The file to write (16-bit, 8 kHz, mono), or - for standard output."`
	JSON   bool   `help:"Print an object with file, mode, seconds and tables."`
}

func (modemEncodeCommand) Help() string {
	return "Writes the sync frame and all eight redundancy versions.\n\nExample:\n\n  ecall modem encode --msd " + exampleMSD + " -o uplink.wav"
}

func (c modemEncodeCommand) Run(streams cli.Streams) error {
	if err := refuseToOverwrite(c.Output, c.MSD, c.Tables); err != nil {
		return err
	}
	data, err := readMSDFlag(c.MSD, streams.In)
	if err != nil {
		return err
	}
	tables, err := c.load()
	if err != nil {
		return err
	}
	mode := modem.Fast
	if c.Robust {
		mode = modem.Robust
	}
	signal, err := modem.UplinkSignal(tables, data, mode, modem.Versions)
	if err != nil {
		return err
	}
	if c.Output == "-" {
		return wav.Write(streams.Out, signal)
	}
	if err := wav.WriteFile(c.Output, signal); err != nil {
		return err
	}
	report := struct {
		File    string       `json:"file"`
		Mode    string       `json:"mode"`
		Seconds float64      `json:"seconds"`
		Tables  modem.Origin `json:"tables"`
	}{c.Output, mode.String(), float64(len(signal)) / modem.SampleRate, tables.Origin()}
	if c.JSON {
		return cli.PrintJSON(streams.Out, report)
	}
	_, err = fmt.Fprintf(streams.Out, "Wrote %s: %.2f s, %s mode, %v tables.\n", report.File, report.Seconds, report.Mode, report.Tables)
	return err
}
