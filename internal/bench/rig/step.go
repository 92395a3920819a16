package rig

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// MaxStepBytes is the longest line that ParseStep reads.
const MaxStepBytes = 2048

// Step is something done to the world or the daemon.
type Step func(*Rig) error

// form is one kind of step. Its name is the lower-case words that its usage
// starts with.
type form struct {
	usage, help string
	parse       func(args arguments) (Step, error)
}

func (f form) name() []string {
	words := strings.Fields(f.usage)
	if end := slices.IndexFunc(words, func(word string) bool { return strings.Trim(word, "abcdefghijklmnopqrstuvwxyz-") != "" }); end >= 0 {
		return words[:end]
	}
	return words
}

func forms() []form {
	return slices.Concat(vehicleForms(), clientForms(), unitForms(), settingForms(), networkForms(), psapForms())
}

// StepUsage lists each form of step, and what it does.
func StepUsage() (usage [][2]string) {
	for _, f := range forms() {
		usage = append(usage, [2]string{f.usage, f.help})
	}
	return usage
}

// ParseStep reads a step such as "psap clear-down". It needs no rig, so a
// scenario can be checked before it runs.
func ParseStep(line string) (Step, error) {
	if len(line) > MaxStepBytes {
		return nil, fmt.Errorf("a step can have %d bytes at most", MaxStepBytes)
	}
	words, lower := strings.Fields(line), strings.Fields(strings.ToLower(line))
	if len(words) == 0 {
		return nil, errors.New("no step is given")
	}
	var related, verbs []string
	for _, f := range forms() {
		name := f.name()
		if len(lower) >= len(name) && slices.Equal(lower[:len(name)], name) {
			step, err := f.parse(words[len(name):])
			if err != nil {
				return nil, fmt.Errorf("%w; the form is: %s", err, f.usage)
			}
			return step, nil
		}
		if verbs = append(verbs, name[0]); name[0] == lower[0] {
			related = append(related, f.usage)
		}
	}
	if len(related) > 0 {
		return nil, fmt.Errorf("unknown step %.60q; want one of: %s", line, strings.Join(related, ", "))
	}
	return nil, fmt.Errorf("unknown step %.40q; steps start with %s", words[0], strings.Join(slices.Compact(verbs), ", "))
}

// Do parses a step and does it.
func (r *Rig) Do(line string) error {
	step, err := ParseStep(line)
	if err != nil {
		return err
	}
	return step(r)
}

// arguments are the words after a step's name.
type arguments []string

func (a arguments) text() string { return strings.Join(a, " ") }

func (a arguments) duration() (time.Duration, error) {
	length, err := time.ParseDuration(strings.ToLower(a.text()))
	if err != nil {
		return 0, fmt.Errorf(`%.40q is not a time such as 500ms or 2m`, a.text())
	}
	return length, nil
}

// pairs reads KEY=VALUE words with the parser that each key has.
func (a arguments) pairs(parsers map[string]func(value string) error) error {
	for _, word := range a {
		key, value, _ := strings.Cut(strings.ToLower(word), "=")
		parse, known := parsers[key]
		if !known {
			return fmt.Errorf("unknown key %.40q", key)
		}
		if err := parse(value); err != nil {
			return fmt.Errorf("%s cannot be %.40q", key, value)
		}
	}
	return nil
}

// plain is the parser of a step that takes no arguments.
func plain(step Step) func(arguments) (Step, error) {
	return func(args arguments) (Step, error) {
		if len(args) > 0 {
			return nil, fmt.Errorf("%.40q is not expected", args.text())
		}
		return step, nil
	}
}

// choice is the parser of a step that takes one word, each with its value.
func choice[T any](values map[string]T, do func(r *Rig, word string, value T) error) func(arguments) (Step, error) {
	return func(args arguments) (Step, error) {
		word := strings.ToLower(args.text())
		value, known := values[word]
		if !known {
			return nil, fmt.Errorf("%.40q is not one of the choices", word)
		}
		return func(r *Rig) error { return do(r, word, value) }, nil
	}
}

func onOff(do func(r *Rig, word string, on bool) error) func(arguments) (Step, error) {
	return choice(map[string]bool{"on": true, "off": false}, do)
}

// builtIn marks a step that acts on a device which an external daemon lacks.
func builtIn(parse func(arguments) (Step, error)) func(arguments) (Step, error) {
	return func(args arguments) (Step, error) {
		step, err := parse(args)
		return func(r *Rig) error {
			if r.config.External {
				return errExternal
			}
			return step(r)
		}, err
	}
}
