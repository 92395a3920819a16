package control

import (
	"fmt"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

// DescribeRecords lays the records out for a terminal.
func DescribeRecords(records []ivs.Record) string {
	if len(records) == 0 {
		return "No call is on record.\n"
	}
	var out strings.Builder
	for _, r := range records {
		fmt.Fprintf(&out, "%s  %s call, %s (dials %d, call-backs %d, MSDs delivered %d)\n",
			utc(r.Began), r.Kind, textfile.Printable(string(r.Outcome)), r.Dials, r.CallBacks, r.MSDsDelivered)
		for _, c := range r.Confirmations {
			fmt.Fprintf(&out, "%s    the PSAP confirmed MSD %d", utc(c.At), c.MessageID)
			if c.ClearDown {
				out.WriteString(" and ordered clear-down")
			}
			out.WriteString("\n")
		}
	}
	return out.String()
}

func utc(t time.Time) string {
	if t.IsZero() {
		return fmt.Sprintf("%-23s", "(clock not set)")
	}
	return t.UTC().Format("2006-01-02 15:04:05 MST")
}
