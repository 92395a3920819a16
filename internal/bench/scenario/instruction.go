package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
)

func parseInstruction(text string) (instruction, error) {
	verb, rest := firstWord(text)
	switch verb {
	case "wait":
		length, err := parseTime(rest)
		return func(s *session) *Failure { return s.sleep(length) }, err
	case "fails":
		step, err := rig.ParseStep(rest)
		return func(s *session) *Failure { return s.step(step, false) }, err
	case "expect", "never", "count", "check":
		words, err := splitWords(rest)
		if err != nil {
			return nil, err
		}
		return map[string]func([]string) (instruction, error){
			"expect": parseExpect, "never": parseNever, "count": parseCount, "check": parseCheck,
		}[verb](words)
	}
	step, err := rig.ParseStep(text)
	if err != nil && strings.Contains(err.Error(), "steps start with") {
		err = fmt.Errorf("%w; other lines with title, about, rig, each, case, wait, fails, expect, never, count, check", err)
	}
	return func(s *session) *Failure { return s.step(step, true) }, err
}

// bounds are the times that end a line, by their keywords.
type bounds map[string]time.Duration

func cutBounds(words []string, allowed ...string) ([]string, bounds, error) {
	found := bounds{}
	for len(words) >= 2 {
		keyword := strings.ToLower(words[len(words)-2])
		if !slices.Contains([]string{"after", "within", "for"}, keyword) {
			break
		}
		if _, repeated := found[keyword]; repeated || !slices.Contains(allowed, keyword) {
			return nil, nil, fmt.Errorf("%q has no place here", keyword)
		}
		length, err := parseTime(words[len(words)-1])
		if err != nil {
			return nil, nil, err
		}
		found[keyword], words = length, words[:len(words)-2]
	}
	return words, found, nil
}

func parseBounded(words []string, allowed ...string) (pattern, bounds, error) {
	words, times, err := cutBounds(words, allowed...)
	if err != nil {
		return pattern{}, nil, err
	}
	wanted, err := parsePattern(words)
	return wanted, times, err
}

func parseExpect(words []string) (instruction, error) {
	wanted, times, err := parseBounded(words, "after", "within")
	if within, bounded := times["within"]; bounded && times["after"] > within {
		err = errors.New(`"after" is later than "within"`)
	}
	return func(s *session) *Failure { return s.expect(wanted, times) }, err
}

func parseNever(words []string) (instruction, error) {
	unwanted, times, err := parseBounded(words, "for")
	return func(s *session) *Failure { return s.never(unwanted, times) }, err
}

func parseCount(words []string) (instruction, error) {
	if len(words) == 0 {
		return nil, errors.New(`the form is "count NUMBER SOURCE NAME [CONDITION...]"`)
	}
	comparison := words[0]
	if !strings.ContainsAny(comparison, "<>=") {
		comparison = "=" + comparison
	}
	number, err := parseCondition("count"+comparison, fields{"count": numeric})
	if err != nil {
		return nil, err
	}
	wanted, _, err := parseBounded(words[1:])
	return func(s *session) *Failure { return s.count(wanted, number) }, err
}

func parseCheck(words []string) (instruction, error) {
	words, times, err := cutBounds(words, "within")
	if err != nil {
		return nil, err
	}
	if len(words) < 2 {
		return nil, errors.New(`the form is "check SUBJECT CONDITION... [within TIME]"`)
	}
	name, subject, err := lookUp("subject", subjects(), words[0])
	if err != nil {
		return nil, err
	}
	wanted, err := parseConditions(words[1:], subject.fields)
	return func(s *session) *Failure { return s.check(name, subject, wanted, times["within"]) }, err
}
