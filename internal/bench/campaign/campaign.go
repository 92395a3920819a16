// Package campaign measures the in-band modem: whole closed-loop transfers
// through speech codecs and impaired channels, and hours of other sounds that
// must not set it off. It all runs in virtual time, and follows from a seed.
package campaign

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/modem"
)

// The most that a plan may ask for.
const (
	maxTrials    = 100_000
	maxListening = 1000 * time.Hour
)

// Plan says what to measure.
type Plan struct {
	Tables *modem.Tables
	Seed   uint64
	// Trials is the number of transfers for each codec, condition and lock.
	Trials int
	// Conditions are from [Conditions]; none means all.
	Conditions []string
	// Codecs are from [channel.Codecs]. None means all of them for the clean
	// condition, and for the others G.711, GSM and the best and worst AMR rates.
	Codecs []string
	// Listening is how much sound the false-alarm run plays.
	Listening time.Duration
	// Progress, if set, is called after each piece of work, one call at a time.
	Progress func(percent int)
}

// Validate names what is wrong with a plan.
func (p Plan) Validate() error {
	if p.Trials < 0 || p.Trials > maxTrials {
		return fmt.Errorf("%d trials is outside 0 to %d", p.Trials, maxTrials)
	}
	if p.Listening < 0 || p.Listening > maxListening {
		return fmt.Errorf("a false-alarm run of %v is outside 0 to %v", p.Listening, maxListening)
	}
	if p.Trials == 0 && p.Listening == 0 {
		return fmt.Errorf("%d trials and no false-alarm run leave nothing to measure", p.Trials)
	}
	for _, name := range p.Conditions {
		if _, err := findCondition(name); err != nil {
			return err
		}
	}
	for _, name := range p.Codecs {
		if err := (channel.Config{Codec: name}).Validate(); err != nil {
			return err
		}
	}
	return nil
}

// Run carries out a plan on all processors. The report does not depend on their number.
func Run(ctx context.Context, plan Plan) (*Report, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	report := &Report{Version: reportVersion, Tables: plan.Tables.Origin(), Seed: plan.Seed, Trials: plan.Trials, Cells: plan.cells()}
	clips := plan.clips()
	var jobs []job
	for i := range report.Cells {
		cell := &report.Cells[i]
		jobs = append(jobs,
			plan.measure(cell, modem.IVSConfig{}, &cell.OneStart),
			plan.measure(cell, modem.IVSConfig{ThreeStartLock: true}, &cell.ThreeStarts))
	}
	for i := range clips {
		jobs = append(jobs, job{60, func(ctx context.Context) error { return clips[i].play(ctx, plan.Tables) }})
	}
	if err := runJobs(ctx, jobs, plan.Progress); err != nil {
		return nil, err
	}
	report.FalseAlarms = sumClips(clips)
	report.Targets = report.judge()
	return report, nil
}

func (p Plan) cells() []Cell {
	cells := []Cell{}
	for _, c := range conditions() {
		if p.Trials == 0 || len(p.Conditions) > 0 && !containsFold(p.Conditions, c.name) {
			continue
		}
		codecs := p.codecs()
		if len(p.Codecs) == 0 && c.name != Clean {
			codecs = slices.DeleteFunc(codecs, func(codec string) bool {
				return !slices.Contains([]string{"g711a", "gsm-fr", "amr-12.2-dtx", "amr-4.75-dtx"}, codec)
			})
		}
		for _, codec := range codecs {
			cells = append(cells, Cell{Condition: c.name, Codec: codec, condition: c})
		}
	}
	return cells
}

func (p Plan) codecs() []string {
	return slices.DeleteFunc(channel.Codecs(), func(codec string) bool {
		if len(p.Codecs) == 0 {
			return codec == "linear"
		}
		return !containsFold(p.Codecs, codec)
	})
}

// measure gives both locks the same calls, so that they differ by the lock alone.
func (p Plan) measure(cell *Cell, config modem.IVSConfig, result *Result) job {
	const transferSeconds = 7
	return job{p.Trials * transferSeconds, func(ctx context.Context) error {
		outcomes := make([]outcome, p.Trials)
		for trial := range outcomes {
			err := ctx.Err()
			if err == nil {
				outcomes[trial], err = runTransfer(p.Tables, config, cell.condition, cell.Codec, p.seedOf(cell.Condition+cell.Codec, trial))
			}
			if err != nil {
				return err
			}
		}
		*result = summarise(outcomes)
		return nil
	}}
}

// seedOf makes each piece of work the same whatever else the plan holds.
func (p Plan) seedOf(name string, n int) uint64 {
	hash := fnv.New64a()
	fmt.Fprintln(hash, p.Seed, name, n)
	return hash.Sum64()
}

func containsFold(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
