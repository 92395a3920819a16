// Package rom imports the in-band modem's tables from ecall_rom.c, the
// constants file of the 3GPP TS 26.268 reference code.
package rom

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
)

// Arrays are a C file's integer arrays by name, flattened row by row.
type Arrays map[string][]int

// Source is what could be read of a C file.
type Source struct {
	Arrays Arrays
	// Unreadable says why each other initialised array could not be taken.
	Unreadable map[string]error
}

var (
	// A comment, a string or a character, whichever starts first.
	inert = regexp.MustCompile(`(?s)/\*.*?(?:\*/|\z)|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'`)
	// A name, its bounds, and the brace that opens its values.
	definition = regexp.MustCompile(`([A-Za-z_]\w*)\s*(?:\[[^\[\]]*\]\s*)+=\s*\{`)
	// An integer constant, perhaps with a cast, a sign and a suffix.
	constant = regexp.MustCompile(`^(?:\(\s*[A-Za-z_][\w ]*\)\s*)?([-+]?)\s*(0[xX][[:xdigit:]]+|\d+)[uUlL]*$`)
)

// parseSource finds the initialised arrays in C source. It runs no preprocessor:
// bounds are ignored, and an array that needs one is unreadable.
func parseSource(source []byte) (Source, error) {
	text, err := textfile.Decode(source)
	if err != nil {
		return Source{}, err
	}
	s := scanner{line: 1, rest: inert.ReplaceAllStringFunc(string(text), func(skipped string) string {
		return " " + strings.Repeat("\n", strings.Count(skipped, "\n"))
	})}
	found := Source{Arrays{}, map[string]error{}}
	for {
		match := definition.FindStringSubmatchIndex(s.rest)
		if match == nil {
			return found, nil
		}
		name := s.rest[match[2]:match[3]]
		s.take(match[1])
		line := s.line
		values, err := s.values()
		if _, twice := found.Arrays[name]; twice || found.Unreadable[name] != nil {
			err = fmt.Errorf("line %d: defined a second time", line)
		}
		if err != nil {
			delete(found.Arrays, name)
			found.Unreadable[name] = err
		} else {
			found.Arrays[name] = values
		}
	}
}

type scanner struct {
	rest string
	line int
}

func (s *scanner) take(n int) string {
	taken := s.rest[:n]
	s.rest, s.line = s.rest[n:], s.line+strings.Count(taken, "\n")
	return taken
}

// values reads up to the brace that closes the one just taken.
func (s *scanner) values() ([]int, error) {
	var values []int
	for depth := 1; depth > 0; {
		s.take(len(s.rest) - len(strings.TrimLeft(s.rest, " \t\n\f\v")))
		line := s.line
		end := strings.IndexAny(s.rest, "{},;")
		if end < 0 || s.rest[end] == ';' {
			return nil, fmt.Errorf("line %d: the closing brace is missing", line)
		}
		if item := strings.TrimSpace(s.take(end)); item != "" {
			value, ok := parseConstant(item)
			if !ok {
				return nil, fmt.Errorf("line %d: %.30q is not a 32-bit integer constant", line, item)
			}
			values = append(values, value)
		}
		switch s.take(1) {
		case "{":
			depth++
		case "}":
			depth--
		}
	}
	return values, nil
}

func parseConstant(item string) (int, bool) {
	parts := constant.FindStringSubmatch(item)
	if parts == nil {
		return 0, false
	}
	value, err := strconv.ParseInt(parts[1]+parts[2], 0, 32)
	return int(value), err == nil
}
