package scenario

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/cellular/profile"
)

// variant is one choice from each of a file's lists.
type variant struct {
	labels []string
	values map[string]string
}

// choices are a file's lists: one for each "each" line, and one of all its cases.
type choices struct {
	lists [][]variant
	cases []variant
}

var (
	variable  = regexp.MustCompile(`\$[A-Za-z][A-Za-z0-9_]*|\$\$`)
	plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	plainWord = regexp.MustCompile(`^[\w.+%=-]{1,40}$`)
)

// knownLists grow with the rig, so that a scenario covers a new quirk unasked.
func knownLists() map[string][]string {
	return map[string][]string{
		"profile": profile.Names(), "quirk": spell(module.Quirks()),
		"manner": spell(psap.Manners()), "flaw": spell(sippsap.Flaws()),
	}
}

// addEach reads "NAME in VALUE...", or a known list with "except VALUE...".
func (c *choices) addEach(text string) error {
	name, rest := firstWord(text)
	how, rest := firstWord(rest)
	values := strings.Fields(rest)
	if how != "in" {
		_, all, err := lookUp("list", knownLists(), name)
		if err != nil || (how != "" && how != "except") {
			return errors.New(`the form is "each NAME in VALUE...", or "each profile|quirk|manner|flaw [except VALUE...]"`)
		}
		for _, value := range values {
			if !slices.Contains(all, strings.ToLower(value)) {
				return unknown(name, value, all)
			}
		}
		values = slices.DeleteFunc(all, func(v string) bool { return slices.Contains(strings.Fields(strings.ToLower(rest)), v) })
	}
	if len(values) == 0 {
		return errors.New("there are no values")
	}
	var list []variant
	for _, value := range values {
		if err := c.admit(&list, value, map[string]string{name: value}); err != nil {
			return err
		}
	}
	c.lists = append(c.lists, list)
	return c.checkSize()
}

// addCase reads "LABEL NAME=VALUE...". The label is the value of $case.
func (c *choices) addCase(text string) error {
	words, err := splitWords(text)
	if err != nil || len(words) == 0 {
		return errors.Join(err, errors.New(`the form is "case LABEL NAME=VALUE..."`))
	}
	values := map[string]string{"case": words[0]}
	for _, word := range words[1:] {
		name, value, assigns := strings.Cut(word, "=")
		if !assigns {
			return fmt.Errorf("%.40q is not NAME=VALUE; a value with spaces goes in quotes", word)
		}
		values[strings.ToLower(name)] = value
	}
	if err := c.admit(&c.cases, words[0], values); err != nil {
		return err
	}
	return c.checkSize()
}

func (c *choices) admit(list *[]variant, label string, values map[string]string) error {
	if !plainWord.MatchString(label) || slices.ContainsFunc(*list, func(v variant) bool { return v.labels[0] == label }) {
		return fmt.Errorf("%.40q cannot name a variant: it must be one short word, and come once", label)
	}
	others := c.lists
	if list != &c.cases {
		others = c.all()
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		taken := slices.ContainsFunc(others, func(other []variant) bool { _, has := other[0].values[name]; return has })
		if taken || !plainName.MatchString(name) {
			return fmt.Errorf("%.40q cannot name a value: it must be letters and digits, and belong to one list", name)
		}
	}
	*list = append(*list, variant{[]string{label}, values})
	return nil
}

func (c *choices) all() [][]variant {
	if len(c.cases) == 0 {
		return c.lists
	}
	return append(slices.Clip(c.lists), c.cases)
}

func (c *choices) checkSize() error {
	size := 1
	for _, list := range c.all() {
		if size *= len(list); size > maxVariants {
			return fmt.Errorf("a file can have %d variants at most", maxVariants)
		}
	}
	return nil
}

// variants returns every combination.
func (c *choices) variants() []variant {
	product := []variant{{values: map[string]string{}}}
	for _, list := range c.all() {
		var next []variant
		for _, before := range product {
			for _, choice := range list {
				values := maps.Clone(before.values)
				maps.Copy(values, choice.values)
				next = append(next, variant{slices.Concat(before.labels, choice.labels), values})
			}
		}
		product = next
	}
	return product
}

// fill replaces each $NAME, and $$ by a dollar sign.
func (v variant) fill(text string) (filled string, err error) {
	filled = variable.ReplaceAllStringFunc(text, func(reference string) string {
		if reference == "$$" {
			return "$"
		}
		_, value, failure := lookUp("variable", v.values, reference[1:])
		if failure != nil {
			err = failure
		}
		return value
	})
	if len(filled) > rig.MaxStepBytes {
		return "", errLongLine
	}
	return strings.TrimSpace(filled), err
}
