package report

import (
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/scenario"
)

// Listed is a scenario, for programs.
type Listed struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	File  string `json:"file"`
}

// Listing describes a scenario.
func Listing(s *scenario.Scenario) Listed { return Listed{s.Name(), s.Title, s.File} }

// Verdict is a result, for programs.
type Verdict struct {
	Listed
	Passed         bool         `json:"passed"`
	Seconds        float64      `json:"seconds"`
	VirtualSeconds float64      `json:"virtual_seconds"`
	Failure        *jsonFailure `json:"failure,omitzero"`
	Timeline       []jsonEntry  `json:"timeline,omitzero"`
}

type jsonFailure struct {
	Line     int      `json:"line,omitzero"`
	At       float64  `json:"at"`
	Expected string   `json:"expected"`
	Seen     []string `json:"seen"`
}

type jsonEntry struct {
	At     float64    `json:"at"`
	Source rig.Source `json:"source"`
	Name   string     `json:"name"`
	Fields rig.Fields `json:"fields,omitempty"`
	Text   string     `json:"text"`
}

// VerdictOf has the whole timeline at any detail above Verdicts.
func VerdictOf(result scenario.Result, detail Detail) Verdict {
	verdict := Verdict{
		Listed: Listing(result.Scenario), Passed: result.Failure == nil,
		Seconds: result.Took.Seconds(), VirtualSeconds: result.Lasted.Seconds(),
	}
	if f := result.Failure; f != nil {
		verdict.Failure = &jsonFailure{f.Line, f.At.Seconds(), f.Expected, f.Seen}
	}
	if detail > Verdicts {
		for _, e := range result.Entries {
			verdict.Timeline = append(verdict.Timeline, jsonEntry{e.At.Seconds(), e.Source, e.Name, e.Fields, e.Text})
		}
	}
	return verdict
}
