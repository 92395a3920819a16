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

	"github.com/ecall/ecall/internal/bench/campaign"
	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/cli"
)

type campaignCommand struct {
	Trials     int           `default:"100" help:"Transfers for each codec, condition and lock."`
	Codecs     []string      `placeholder:"NAME" help:"Use these codecs under every condition. By default all on a clean line, and four under the other conditions."`
	Conditions []string      `placeholder:"NAME" help:"Use only these conditions."`
	FalseAlarm time.Duration `placeholder:"LENGTH" help:"Also play so much speech, tones, music and noise to both ends, such as 10h."`
	Seed       uint64        `default:"1" help:"The same seed gives the same figures."`
	modemTablesFlag
	Chart  string `placeholder:"FILE.svg" help:"Draw the times as a chart."`
	Strict bool   `help:"Exit with 1 if any target is missed, not only for a wrong MSD or a false alarm."`
	JSON   bool   `help:"Print the report as one object."`
}

func (campaignCommand) Help() string {
	return "Runs whole transfers in virtual time, once with the default lock and once with the reference modem's.\n\n" +
		"Codecs in this build: " + strings.Join(channel.Codecs(), ", ") + ".\n\n" +
		"Conditions: " + strings.Join(campaign.Conditions(), ", ") + ".\n\n" +
		"Example:\n\n  ecall bench campaign --trials 20 --conditions clean,loss-5 --chart campaign.svg"
}

func (c campaignCommand) Run(ctx context.Context, streams cli.Streams) error {
	tables, err := c.load()
	if err != nil {
		return err
	}
	plan := campaign.Plan{
		Tables: tables, Seed: c.Seed, Trials: c.Trials, Codecs: c.Codecs, Conditions: c.Conditions,
		Listening: c.FalseAlarm, Progress: campaignProgress(streams.Err),
	}
	if err := errors.Join(plan.Validate(), c.checkChart()); err != nil {
		return cli.BadInput(err)
	}
	if !campaign.HasAllCodecs() {
		fmt.Fprintf(streams.Err, "G.711 only: %v. \"make campaign\" sees to that.\n", channel.ErrNotBuilt)
	}
	report, err := campaign.Run(ctx, plan)
	if err != nil {
		return err
	}
	if c.JSON {
		err = cli.PrintJSON(streams.Out, report)
	} else {
		_, err = io.WriteString(streams.Out, report.Table())
	}
	if c.Chart != "" {
		err = errors.Join(err, os.WriteFile(c.Chart, []byte(report.Chart()), 0o644))
	}
	for _, target := range report.Targets {
		if !target.Met && (target.Safety || c.Strict) {
			err = errors.Join(err, fmt.Errorf("missed a target: %s", target.Name))
		}
	}
	return err
}

// checkChart finds a mistake before the run, which may take many minutes.
func (c campaignCommand) checkChart() error {
	switch {
	case c.Chart == "":
		return nil
	case !strings.EqualFold(filepath.Ext(c.Chart), ".svg"):
		return fmt.Errorf("--chart: %s must end in .svg", c.Chart)
	case c.Trials == 0:
		return errors.New("--chart: there is nothing to draw without trials")
	}
	if _, err := os.Stat(filepath.Dir(c.Chart)); err != nil {
		return fmt.Errorf("--chart: %w", err)
	}
	return nil
}

// campaignProgress counts up along one line, which suits a terminal and a log alike.
func campaignProgress(out io.Writer) func(percent int) {
	const step = 5
	shown := 0
	return func(percent int) {
		percent -= percent % step
		switch {
		case percent == 100:
			fmt.Fprintln(out, "100%")
		case percent > shown:
			fmt.Fprintf(out, "%d%% ", percent)
		}
		shown = percent
	}
}
