package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/report"
	"github.com/ecall/ecall/internal/bench/scenario"
	"github.com/ecall/ecall/internal/bench/virtual"
	"github.com/ecall/ecall/internal/cli"
)

type runCommand struct {
	Scenarios []string `arg:"" optional:"" name:"scenario" help:"A file, a directory of *.scenario files, or a built-in group, scenario or NAME:VARIANT. All the built-in ones by default."`

	List    bool   `xor:"junit,html,print" help:"Check and list the scenarios, and run none."`
	Print   string `xor:"junit,html,print" placeholder:"NAME" help:"Print a built-in scenario, to start your own from."`
	JUnit   string `xor:"junit" name:"junit" placeholder:"FILE" help:"Write the results as JUnit XML."`
	HTML    string `xor:"html" name:"html" placeholder:"FILE" help:"Write a report with timelines and waveforms, as one page."`
	JSON    bool   `name:"json" help:"Print one JSON object for each run."`
	Verbose int    `short:"v" type:"counter" help:"Print each timeline; -vv gives every entry, with its fields."`
}

func (runCommand) Help() string {
	return `The daemon's own code runs against a simulated car, module, network and PSAP. Nothing real is dialled.

Example:

  ecall bench run --junit results.xml --html report.html
  ecall bench run -v call/automatic:quectel
  ecall bench run --print call/resend > mine.scenario
  ecall bench run mine.scenario`
}

func (c runCommand) Run(ctx context.Context, streams cli.Streams) error {
	if c.Print != "" {
		text, err := scenario.Source(c.Print)
		if err != nil {
			return cli.BadInput(err)
		}
		_, err = streams.Out.Write(text)
		return err
	}
	scenarios, err := scenario.Load(c.Scenarios...)
	if err = errors.Join(err, checkReportPath(c.JUnit), checkReportPath(c.HTML)); err != nil {
		return cli.BadInput(err)
	}
	if c.List {
		return c.list(streams.Out, scenarios)
	}
	run := report.Run{Began: time.Now()}
	for result := range scenario.RunAll(ctx, scenarios, virtual.InProgram) {
		run.Results = append(run.Results, result)
		if !c.JSON {
			report.Print(streams.Out, result, report.Detail(c.Verbose))
		} else if err := cli.PrintJSON(streams.Out, report.VerdictOf(result, report.Detail(c.Verbose))); err != nil {
			return err
		}
	}
	if run.Took = time.Since(run.Began); len(run.Results) < len(scenarios) {
		return fmt.Errorf("interrupted after %d of %d runs; no report is written", len(run.Results), len(scenarios))
	}
	if !c.JSON {
		fmt.Fprintf(streams.Out, "\n%s\n", run.Summary())
	}
	return errors.Join(writeReport(c.JUnit, run.JUnit), writeReport(c.HTML, run.HTML), run.Err())
}

func (c runCommand) list(out io.Writer, scenarios []*scenario.Scenario) error {
	if !c.JSON {
		return report.List(out, scenarios)
	}
	for _, s := range scenarios {
		if err := cli.PrintJSON(out, report.Listing(s)); err != nil {
			return err
		}
	}
	return nil
}

// checkReportPath finds a slip before the run. "--html *.scenario" would
// otherwise put the report in place of the first scenario.
func checkReportPath(path string) error {
	if strings.EqualFold(filepath.Ext(path), scenario.Extension) {
		return fmt.Errorf("%s is a scenario, so no report is written there", path)
	}
	_, err := os.Stat(filepath.Dir(path))
	return err
}

func writeReport(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
