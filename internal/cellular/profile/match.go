package profile

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

const maxPattern = 200

// Match is an unsolicited line to look out for.
type Match struct {
	Line      pattern `toml:"line"`
	Confirmed bool    `toml:"confirmed"`
}

// Matches are the lines that mean one thing.
type Matches []Match

// Has reports whether line is one of them.
func (m Matches) Has(line string) bool {
	_, found := m.Value(line)
	return found
}

// Value also returns the number that stands for {value}, or 0 if none does.
func (m Matches) Value(line string) (value int, found bool) {
	line = strings.ReplaceAll(line, " ", "")
	for _, match := range m {
		if groups := match.Line.form.FindStringSubmatch(line); groups != nil {
			if len(groups) > 1 {
				value, _ = strconv.Atoi(groups[1])
			}
			return value, true
		}
	}
	return 0, false
}

// pattern is a whole line, in which spaces and letter case do not count, * is
// any text, {n} any number and {value} a number to keep.
type pattern struct{ form *regexp.Regexp }

func (p *pattern) UnmarshalText(text []byte) (err error) {
	bare := strings.ReplaceAll(string(text), " ", "")
	if bare == "" || bare[0] == '*' || len(bare) > maxPattern {
		return errors.New("a line must begin with fixed text, and have at most 200 characters")
	}
	form := strings.NewReplacer(`\*`, `.*`, `\{n\}`, `-?\d+`, `\{value\}`, `(\d{1,4})`).Replace(regexp.QuoteMeta(bare))
	if strings.Contains(form, `\{`) {
		return errors.New("a line may hold {n} and {value}, and no other field")
	}
	p.form, err = regexp.Compile("(?i)^" + form + "$")
	return err
}
