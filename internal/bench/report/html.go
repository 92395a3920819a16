package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/scenario"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/internal/version"
)

//go:embed page.html
var pageTemplate string

// mostRows keeps the page small when a run lasts for hours: its middle goes.
const mostRows = 200

// dialogueShown is how near to a failure the AT dialogue is kept. All of it would double the page.
const dialogueShown = 10 * time.Second

type page struct {
	Run
	Version  string
	Failures []shown
	Groups   []group
}

type group struct {
	Name     string
	Families []family
}

type family struct {
	*scenario.Scenario
	Failed int
	Runs   []shown
}

// shown is a result as the page has it.
type shown struct {
	scenario.Result
	Anchor int
	Open   bool
	Rows   []row
	Waves  []wave
}

// row is a line of a timeline. Its Source may also be "gap" or "failure".
type row struct {
	At     time.Duration
	Source rig.Source
	Text   string
}

// HTML writes the run as one page that needs no other file, and no script.
func (r Run) HTML(out io.Writer) error {
	p := page{Run: r, Version: version.String()}
	anchor := 0
	for _, results := range r.families() {
		f := family{Scenario: results[0].Scenario}
		for _, result := range results {
			anchor++
			s := show(result, anchor)
			s.Open = len(results) == 1
			if result.Failure != nil {
				f.Failed++
				p.Failures = append(p.Failures, s)
			}
			f.Runs = append(f.Runs, s)
		}
		name, _, grouped := strings.Cut(f.Family, "/")
		if !grouped {
			name = "scenarios"
		}
		if len(p.Groups) == 0 || p.Groups[len(p.Groups)-1].Name != name {
			p.Groups = append(p.Groups, group{Name: name})
		}
		last := &p.Groups[len(p.Groups)-1]
		last.Families = append(last.Families, f)
	}
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"seconds": func(at time.Duration) string { return fmt.Sprintf("%.2f", at.Seconds()) },
		"roughly": roughly, "printable": textfile.Printable,
	}).Parse(pageTemplate)).Execute(out, p)
}

func show(result scenario.Result, anchor int) shown {
	s := shown{Result: result, Anchor: anchor}
	for _, e := range story(result.Entries) {
		if f := result.Failure; e.Source != rig.AT || f != nil && (f.At-e.At).Abs() < dialogueShown {
			s.Rows = append(s.Rows, row{e.At, e.Source, e.Text})
		}
	}
	if over := len(s.Rows) - mostRows; over > 0 {
		const kept = mostRows / 2
		s.Rows = slices.Replace(s.Rows, kept, kept+over, row{s.Rows[kept].At, "gap", fmt.Sprintf("%d entries are left out; -v prints them", over)})
	}
	if f := result.Failure; f != nil {
		place := slices.IndexFunc(append(s.Rows, row{At: f.At + 1}), func(r row) bool { return r.At > f.At })
		s.Rows = slices.Insert(s.Rows, place, row{f.At, "failure", "expected " + f.Expected})
	}
	for _, call := range result.Calls[:min(len(result.Calls), mostWaves)] {
		if call.To > call.From {
			s.Waves = append(s.Waves, draw(call, result))
		}
	}
	return s
}
