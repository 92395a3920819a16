package campaign

import (
	"math"
	"slices"
	"strings"
)

// Target is one of the project's aims, with the most that it allows.
type Target struct {
	Name     string  `json:"name"`
	Limit    float64 `json:"limit"`
	Measured float64 `json:"measured"`
	Met      bool    `json:"met"`
	// Safety marks a target whose miss is a fault, however few the trials.
	Safety bool `json:"safety"`
}

// answerTarget is the mean time allowed from the answer to the MSD, on any codec.
const answerTarget = 4.0

// judge holds the default lock to each target for which the report has cells.
func (r *Report) judge() []Target {
	var good, others, baseline []float64
	var undelivered, wrong, alarms int
	for _, cell := range r.Cells {
		result := cell.OneStart
		wrong += result.Wrong + cell.ThreeStarts.Wrong
		if !cell.condition.beyondTarget {
			undelivered += r.Trials - result.Delivered
		}
		if cell.Condition != Clean || result.Delivered == 0 {
			continue
		}
		if strings.HasPrefix(cell.Codec, "amr-") && !strings.HasPrefix(cell.Codec, "amr-12.2") {
			others = append(others, result.FromAnswer.Mean)
		} else {
			good = append(good, result.FromAnswer.Mean)
		}
		if cell.Codec == "g711a" || cell.Codec == "gsm-fr" || strings.HasSuffix(cell.Codec, "-dtx") {
			baseline = append(baseline, result.FromSync.Mean)
		}
	}
	for _, f := range r.FalseAlarms {
		alarms += f.Starts + f.HigherLayerACKs
		wrong += f.MSDs
	}

	var targets []Target
	add := func(name string, limit, measured float64, safety bool) {
		targets = append(targets, Target{name, limit, math.Round(measured*1000) / 1000, measured <= limit, safety})
	}
	if len(good) > 0 {
		add("answer to MSD, worst mean of G.711, GSM FR and AMR 12.2 (s)", 3.05, slices.Max(good), false)
	}
	if len(others) > 0 {
		add("answer to MSD, worst mean of the other AMR rates (s)", answerTarget, slices.Max(others), false)
	}
	if len(baseline) == 10 {
		var sum float64
		for _, seconds := range baseline {
			sum += seconds
		}
		add("sync frame to MSD, mean of G.711 A, GSM FR and AMR with DTX (s)", 1.65, sum/10, false)
	}
	if len(r.Cells) > 0 {
		add("not delivered within T7, 10% loss aside", 0, float64(undelivered), false)
	}
	add("wrong MSDs accepted", 0, float64(wrong), true)
	if len(r.FalseAlarms) > 0 {
		add("false STARTs and higher-layer ACKs", 0, float64(alarms), true)
	}
	return targets
}
