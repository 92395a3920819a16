// Package report tells the results of scenarios: for a terminal, and as JSON,
// JUnit XML and a page of HTML.
package report

import (
	"fmt"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/scenario"
)

// Run is the results of some scenarios, in their order.
type Run struct {
	Results []scenario.Result
	Began   time.Time
	Took    time.Duration
}

// Failed counts the results that did not pass.
func (r Run) Failed() (failed int) {
	for _, result := range r.Results {
		if result.Failure != nil {
			failed++
		}
	}
	return failed
}

// Summary is the run in one line.
func (r Run) Summary() string {
	var lasted time.Duration
	for _, result := range r.Results {
		lasted += result.Lasted
	}
	return fmt.Sprintf("%d passed, %d failed: %s of virtual time in %.1f s",
		len(r.Results)-r.Failed(), r.Failed(), roughly(lasted), r.Took.Seconds())
}

func roughly(length time.Duration) string {
	switch {
	case length < 2*time.Minute:
		return fmt.Sprintf("%.0f s", length.Seconds())
	case length < 2*time.Hour:
		return fmt.Sprintf("%.0f min", length.Minutes())
	default:
		return fmt.Sprintf("%.0f h", length.Hours())
	}
}

// families splits the results into the runs of each file.
func (r Run) families() (families [][]scenario.Result) {
	for i, result := range r.Results {
		if i == 0 || result.File != r.Results[i-1].File {
			families = append(families, nil)
		}
		families[len(families)-1] = append(families[len(families)-1], result)
	}
	return families
}

// Err is nil if all passed. Otherwise it names the first few that did not.
func (r Run) Err() error {
	const mostNamed = 10
	var names []string
	for _, result := range r.Results {
		if result.Failure != nil {
			names = append(names, result.Name())
		}
	}
	if len(names) == 0 {
		return nil
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], "and others")
	}
	return fmt.Errorf("%d of %d failed: %s", r.Failed(), len(r.Results), strings.Join(names, " "))
}
