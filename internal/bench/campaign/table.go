package campaign

import (
	"fmt"
	"strings"
)

// Table returns the report for people to read.
func (r *Report) Table() string {
	var out strings.Builder
	fmt.Fprintf(&out, "Tables: %v. Seed: %d.\n", r.Tables, r.Seed)
	if len(r.Cells) > 0 {
		r.writeCells(&out)
	}
	if len(r.FalseAlarms) > 0 {
		const row = "%-22v %7v %7v %7v %7v %7v %7v %7v\n"
		fmt.Fprintf(&out, "\n%-30s   %-21s   %s\n", "False alarms", "at the IVS", "at the PSAP")
		fmt.Fprintf(&out, row, "sound", "hours", "START", "HL-ACK", "mute", "SEND", "sync", "MSD")
		for _, f := range r.FalseAlarms {
			fmt.Fprintf(&out, row, f.Sound, fmt.Sprintf("%.2f", f.Seconds/3600), f.Starts, f.HigherLayerACKs, f.Mutes, f.Sends, f.Syncs, f.MSDs)
		}
	}
	out.WriteString("\nTargets\n")
	for _, t := range r.Targets {
		verdict := "met"
		if !t.Met {
			verdict = "MISSED"
		}
		fmt.Fprintf(&out, "%-6s %s: %v, at most %v\n", verdict, t.Name, t.Measured, t.Limit)
	}
	return out.String()
}

func (r *Report) writeCells(out *strings.Builder) {
	const row = "%-12s %-13s %9s %6s %6s %10s   %9s %6s %6s\n"
	fmt.Fprintf(out, "\nSeconds from the answer to the MSD at the PSAP; %d transfers a cell.\n", r.Trials)
	fmt.Fprintf(out, "%-26s %-34s   %s\n", "", "one START (the default)", "three-START lock")
	fmt.Fprintf(out, row, "condition", "codec", "delivered", "mean", "95%", "from sync", "delivered", "mean", "95%")
	for _, cell := range r.Cells {
		one, three := cell.OneStart, cell.ThreeStarts
		fmt.Fprintf(out, row, cell.Condition, cell.Codec,
			percent(one.SuccessRate), twoPlaces(one.FromAnswer.Mean), twoPlaces(one.FromAnswer.P95), twoPlaces(one.FromSync.Mean),
			percent(three.SuccessRate), twoPlaces(three.FromAnswer.Mean), twoPlaces(three.FromAnswer.P95))
	}
}

// percent rounds down, so that only a full score shows as 100%.
func percent(share float64) string { return fmt.Sprintf("%v%%", float64(int(share*1000+1e-9))/10) }

func twoPlaces(seconds float64) string {
	if seconds == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f", seconds)
}
