package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/textfile"
)

// parser keeps the first mistake of each line, so that one which every variant
// shares is told once.
type parser struct {
	file     string
	problems map[int]error
}

// parse reads a file into its variants, or returns its mistakes by line.
func parse(family, file string, raw []byte) ([]*Scenario, error) {
	text, err := textfile.Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	p := parser{file: file, problems: map[int]error{}}
	var choices choices
	var body []Line
	for _, line := range p.split(string(text)) {
		switch verb, rest := firstWord(line.Text); verb {
		case "each":
			p.note(line, choices.addEach(rest))
		case "case":
			p.note(line, choices.addCase(rest))
		default:
			body = append(body, line)
		}
	}
	if len(p.problems) > 0 {
		return nil, p.err()
	}
	variants := choices.variants()
	if len(variants)*len(body) > maxAllLines {
		return nil, fmt.Errorf("%s: %d variants of %d lines are over the limit of %d lines in all", file, len(variants), len(body), maxAllLines)
	}
	var scenarios []*Scenario
	for _, v := range variants {
		s := &Scenario{Family: family, Variant: strings.Join(v.labels, ","), File: file}
		p.build(s, body, v)
		scenarios = append(scenarios, s)
	}
	if len(p.problems) > 0 {
		return nil, p.err()
	}
	return scenarios, nil
}

func (p *parser) split(text string) (lines []Line) {
	for i, text := range strings.Split(text, "\n") {
		line := Line{Number: i + 1, Text: withoutComment(text)}
		switch {
		case len(lines) == maxLines && line.Text != "":
			p.note(line, fmt.Errorf("a scenario can have %d lines at most", maxLines))
			return lines
		case len(line.Text) > rig.MaxStepBytes:
			p.note(line, errLongLine)
		case line.Text != "":
			lines = append(lines, line)
		}
	}
	return lines
}

var errLongLine = fmt.Errorf("a line can have %d bytes at most", rig.MaxStepBytes)

func (p *parser) build(s *Scenario, body []Line, v variant) {
	for _, line := range body {
		if p.problems[line.Number] != nil {
			continue
		}
		var err error
		if line.Text, err = v.fill(line.Text); err == nil && line.Text != "" {
			err = s.add(line)
		}
		p.note(line, err)
	}
	s.Title = cmp.Or(s.Title, s.Family)
	if len(p.problems) == 0 && !slices.ContainsFunc(s.Script, Line.asserts) {
		p.problems[1] = errors.New("the scenario has no expect, never, count, check or fails, so it could show nothing")
	}
}

func (l Line) asserts() bool {
	verb, _ := firstWord(l.Text)
	return slices.Contains([]string{"expect", "never", "count", "check", "fails"}, verb)
}

func (s *Scenario) add(line Line) (err error) {
	switch verb, rest := firstWord(line.Text); verb {
	case "title":
		s.Title = rest
		return nil
	case "about":
		s.About = strings.TrimSpace(s.About + " " + rest)
		return nil
	case "rig":
		if slices.ContainsFunc(s.Script, func(l Line) bool { return l.do != nil }) {
			return errors.New("the rig is described before the first step")
		}
		err = parseSetup(&s.setup, rest)
	default:
		if line.do, err = parseInstruction(line.Text); err == nil && s.setup.Transport == "" && needsSIP(line.Text) {
			err = errors.New(`that needs a SIP PSAP: start with "rig sip=udp"`)
		}
	}
	s.Script = append(s.Script, line)
	return err
}

// needsSIP also finds the expectations that nothing could break without SIP.
func needsSIP(text string) bool {
	return sipOnly.MatchString(strings.ReplaceAll(text, `"`, ""))
}

var sipOnly = regexp.MustCompile(`(?i)^(sip|ip|(expect|never|count\s+\S+)\s+(sip|network\s+(invite|sip-registered)))(\s|$)`)

func (p *parser) note(line Line, err error) {
	if err != nil && p.problems[line.Number] == nil {
		p.problems[line.Number] = err
	}
}

func (p *parser) err() error {
	var errs []error
	for _, number := range slices.Sorted(maps.Keys(p.problems)) {
		if len(errs) == maxProblems {
			return errors.Join(append(errs, fmt.Errorf("%s: and %d more mistakes", p.file, len(p.problems)-maxProblems))...)
		}
		errs = append(errs, fmt.Errorf("%s:%d: %s", p.file, number, strings.ReplaceAll(p.problems[number].Error(), "\n", "; ")))
	}
	return errors.Join(errs...)
}
