package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/scenario"
	"github.com/ecall/ecall/internal/textfile"
)

// Detail is how much of a timeline is printed.
type Detail int

// The levels of detail.
const (
	Verdicts   Detail = iota
	Story             // the timeline without polling and repeats
	Everything        // each entry, with the name and fields that a scenario can test
)

const indent = "      "

// Print tells one result.
func Print(out io.Writer, result scenario.Result, detail Detail) {
	verdict := "ok  "
	if result.Failure != nil {
		verdict = "FAIL"
	}
	fmt.Fprintf(out, "%s  %s\n", verdict, textfile.Printable(result.Name()))
	switch {
	case detail == Story:
		for _, entry := range story(result.Entries) {
			fmt.Fprintln(out, indent+entry.String())
		}
	case detail >= Everything:
		for _, entry := range result.Entries {
			fmt.Fprintln(out, indent+spellOut(entry))
		}
	}
	if result.Failure != nil {
		fmt.Fprintln(out, indent+strings.ReplaceAll(result.Explain(), "\n", "\n"+indent))
	}
}

func spellOut(entry rig.Entry) string {
	entry.Text = entry.Name
	for _, key := range slices.Sorted(maps.Keys(entry.Fields)) {
		if value := entry.Fields[key]; strings.ContainsAny(value, " \n") {
			entry.Text += fmt.Sprintf(" %s=%q", key, value)
		} else if value != "" {
			entry.Text += " " + key + "=" + value
		}
	}
	return entry.String()
}

// List prints each file's name and title, and how many variants it has.
func List(out io.Writer, scenarios []*scenario.Scenario) error {
	var run Run
	for _, s := range scenarios {
		run.Results = append(run.Results, scenario.Result{Scenario: s})
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, family := range run.families() {
		title := family[0].Title
		if len(family) > 1 {
			title += fmt.Sprintf(" (%d variants)", len(family))
		}
		fmt.Fprintf(table, "%s\t%s\n", textfile.Printable(family[0].Family), textfile.Printable(title))
	}
	return table.Flush()
}
