package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
)

// Problem is something wrong with a setting.
type Problem struct {
	// Line is 0 for a setting that the file has no place for.
	Line int    `json:"line,omitzero"`
	Key  string `json:"key,omitzero"`
	Text string `json:"problem"`
}

func (p Problem) String() string {
	text := p.Text
	if p.Key != "" {
		text = p.Key + ": " + text
	}
	if p.Line > 0 {
		text = fmt.Sprintf("line %d: %s", p.Line, text)
	}
	return textfile.Printable(text)
}

// Reject notes that a key's value will not do, unless err is nil or the key
// could not even be read. It reports whether err is an error.
func (f *File) Reject(key string, err error) bool {
	if err == nil {
		return false
	}
	if slices.ContainsFunc(f.problems, func(p Problem) bool { return p.Key == key }) && !isTable(key) {
		return true
	}
	for text := range strings.SplitSeq(err.Error(), "\n") {
		f.problems = append(f.problems, Problem{Line: f.line(key), Key: key, Text: text})
	}
	return true
}

// RejectIn is Reject for an error whose text starts with the name of a key in
// the table and a colon.
func (f *File) RejectIn(table string, err error) bool {
	if err == nil {
		return false
	}
	if key, text, named := strings.Cut(err.Error(), ": "); named && !strings.Contains(key, " ") {
		return f.Reject(table+"."+key, errors.New(text))
	}
	return f.Reject(table, err)
}

// line finds a key, or else the nearest table that would hold it.
func (f *File) line(key string) int {
	for {
		if i := slices.Index(f.keys, key); i >= 0 {
			return i + 1
		}
		dot := strings.LastIndexByte(key, '.')
		if dot < 0 {
			return 0
		}
		key = key[:dot]
	}
}

// Faulty reports whether there is a problem with a key, or anywhere in a table.
func (f *File) Faulty(key string) bool {
	return slices.ContainsFunc(f.problems, func(p Problem) bool { return p.Key == key || strings.HasPrefix(p.Key, key+".") })
}

// Problems returns them all, in the order of the file.
func (f *File) Problems() []Problem {
	return slices.SortedStableFunc(slices.Values(f.problems), func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
}

// Err is nil for a file with no problem, and otherwise lists them, one a line.
func (f *File) Err() error {
	var errs []error
	for _, p := range f.Problems() {
		errs = append(errs, fmt.Errorf("%s: %s", f.path, p))
	}
	return errors.Join(errs...)
}
