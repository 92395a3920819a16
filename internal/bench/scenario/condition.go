package scenario

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
)

// condition is a demand on one field, such as id=2 or reason~T5.
type condition struct {
	written, key, operator string
	// values are alternatives, in lower case.
	values  []string
	numeric bool
}

var conditionForm = regexp.MustCompile(`^([\w-]+)(!=|!~|<=|>=|[=~<>])(.*)$`)

func parseCondition(word string, known fields) (condition, error) {
	parts := conditionForm.FindStringSubmatch(word)
	if parts == nil {
		return condition{}, fmt.Errorf("%.40q is not a condition such as id=2, reason~T5 or seconds<4, written without spaces", word)
	}
	key, field, err := lookUp("field", known, parts[1])
	if err != nil {
		return condition{}, err
	}
	c := condition{key: key, operator: parts[2], values: strings.Split(strings.ToLower(parts[3]), "|"), numeric: field.numeric}
	c.written = key + c.operator + quoted(parts[3])
	for _, value := range c.values {
		if err := c.checkValue(value, field); err != nil {
			return condition{}, err
		}
	}
	return c, nil
}

// checkValue refuses a value that the field can never have: a "never" would pass on it.
func (c condition) checkValue(value string, f field) error {
	_, isNumber := number(value)
	compares, searches := strings.ContainsAny(c.operator, "<>"), strings.Contains(c.operator, "~")
	switch {
	case f.free() && searches && value == "":
		return fmt.Errorf("%s%s has nothing to look for", c.key, c.operator)
	case compares && !f.numeric, searches && !f.free():
		return fmt.Errorf("%s cannot be tested with %s", c.key, c.operator)
	case f.free(), f.numeric && isNumber, !compares && slices.Contains(f.values, value):
		return nil
	case f.numeric:
		return fmt.Errorf("%s needs a number, and %.40q is none", c.key, value)
	default:
		return unknown(c.key, value, f.values)
	}
}

// number reads a decimal, or a time as its seconds.
func number(text string) (float64, bool) {
	if value, err := strconv.ParseFloat(text, 64); err == nil {
		return value, !math.IsNaN(value)
	}
	length, err := time.ParseDuration(text)
	return length.Seconds(), err == nil
}

func (c condition) holds(in rig.Fields) bool {
	seen := strings.ToLower(in[c.key])
	operator, negated := strings.CutPrefix(c.operator, "!")
	return negated != slices.ContainsFunc(c.values, func(value string) bool {
		if operator == "~" {
			return strings.Contains(seen, value)
		}
		if c.numeric {
			a, isNumber := number(seen)
			if b, wantsNumber := number(value); isNumber && wantsNumber {
				return a < b && operator[0] == '<' || a > b && operator[0] == '>' || a == b && strings.HasSuffix(operator, "=")
			}
		}
		return operator == "=" && seen == value
	})
}

func (c condition) String() string { return c.written }

type conditions []condition

func parseConditions(words []string, known fields) (conditions, error) {
	var all conditions
	for _, word := range words {
		c, err := parseCondition(word, known)
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func (all conditions) hold(in rig.Fields) bool {
	return !slices.ContainsFunc(all, func(c condition) bool { return !c.holds(in) })
}

func (all conditions) String() string { return strings.Join(spell(all), " ") }

// found shows the fields that the conditions are about.
func (all conditions) found(in rig.Fields) string {
	var shown []string
	for _, c := range all {
		if pair := c.key + "=" + quoted(excerpt(in[c.key], c.values)); !slices.Contains(shown, pair) {
			shown = append(shown, pair)
		}
	}
	return strings.Join(shown, " ")
}

// excerpt shortens a long text, to the part with one of the values if it has one.
func excerpt(text string, values []string) string {
	const longest, lead = 200, 60
	if len(text) <= longest {
		return text
	}
	start := len(text) - longest
	for _, value := range values {
		if at := strings.Index(strings.ToLower(text), value); at >= 0 {
			start = min(start, max(at-lead, 0))
		}
	}
	return "…" + strings.ToValidUTF8(text[start:start+longest], "") + "…"
}

func quoted(value string) string {
	if value == "" || strings.ContainsAny(value, " \n") {
		return strconv.Quote(value)
	}
	return value
}
