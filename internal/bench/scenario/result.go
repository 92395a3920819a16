package scenario

import (
	"fmt"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/textfile"
)

// Result is what came of one run.
type Result struct {
	*Scenario
	// Failure is nil if it passed.
	Failure *Failure
	Entries []rig.Entry
	Calls   []Call
	// Lasted is in virtual time, and Took in real time.
	Lasted, Took time.Duration
}

// Failure is the first thing that went wrong.
type Failure struct {
	// Line is 0 for a rule that holds in every scenario.
	Line     int
	At       time.Duration
	Expected string
	Seen     []string
}

// Where names the file and line of the failure, and quotes the line.
func (r Result) Where() string {
	for _, line := range r.Script {
		if line.Number == r.Failure.Line {
			return textfile.Printable(fmt.Sprintf("%s:%d: %s", r.File, line.Number, line.Text))
		}
	}
	return textfile.Printable(r.File + ": a rule of every scenario")
}

// Explain sets out the failure in lines that are safe for a terminal.
func (r Result) Explain() string {
	lines := []string{r.Where(), "expected: " + textfile.Printable(r.Failure.Expected)}
	label := "seen:     "
	for _, seen := range r.Failure.Seen {
		lines, label = append(lines, label+textfile.Printable(seen)), strings.Repeat(" ", len(label))
	}
	return strings.Join(lines, "\n")
}
