package config

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/ecall/ecall/internal/textfile"
)

const (
	// maxFileBytes is the largest configuration file.
	maxFileBytes = 256 << 10
	// mostBadLines ends the salvage of something that is not a configuration.
	mostBadLines = 20
)

// File is a configuration, as much of it as could be read, and its problems.
type File struct {
	Settings
	// Hash identifies the text, whatever its encoding and line ends.
	Hash string

	path     string
	keys     []string // by line
	problems []Problem
}

// Load reads the file at path. It fails only if there is no text to read.
func Load(path string) (*File, error) {
	text, err := textfile.Read(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, text), nil
}

// Parse reads UTF-8 text that came from path. A line that cannot be read is
// noted and passed over, so that one slip does not disarm a vehicle. The one
// exception is the mode: if it is in any doubt, it is left empty.
func Parse(path string, text []byte) *File {
	sum := sha256.Sum256(text)
	lines := strings.Split(string(text), "\n")
	f := &File{Hash: hex.EncodeToString(sum[:8]), path: path, keys: keysByLine(lines)}
	for {
		bad := f.decode(lines)
		if bad == nil {
			break
		}
		f.problems = append(f.problems, *bad)
		if len(f.problems) > mostBadLines || !passOver(lines, f.keys, bad.Line) {
			f.Settings = Settings{}
			return f
		}
	}
	f.settleMode(len(modeLine.FindAll(text, 2)) > 1)
	return f
}

// decode returns the problem that stopped it, if any.
func (f *File) decode(lines []string) *Problem {
	f.Settings = Settings{}
	err := toml.NewDecoder(strings.NewReader(strings.Join(lines, "\n"))).DisallowUnknownFields().Decode(&f.Settings)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		for _, e := range unknown.Errors[:min(len(unknown.Errors), mostBadLines)] {
			line, _ := e.Position()
			key := strings.ToLower(strings.Join(e.Key(), "."))
			f.problems = append(f.problems, Problem{Line: line, Key: key, Text: unknownKey(key)})
		}
		return nil
	}
	if err == nil {
		return nil
	}
	problem := Problem{Text: strings.TrimPrefix(err.Error(), "toml: ")}
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		problem.Line, _ = located.Position()
		problem.Line = min(problem.Line, len(f.keys))
		problem.Key = f.keys[problem.Line-1]
		problem.Text = explain(problem.Key, lines[problem.Line-1], problem.Text)
	}
	return &problem
}

// passOver blanks the setting on a line, or the whole table if the line is its
// header, whose keys would otherwise fall into the table above.
func passOver(lines, keys []string, line int) (changed bool) {
	if line < 1 {
		return false
	}
	key, wholeTable := keys[line-1], isHeader(lines[line-1])
	first := line - 1
	for first > 0 && !startsEntry(lines[first]) && keys[first-1] == key && !isTable(key) {
		first--
	}
	for i := first; i < len(lines); i++ {
		if i > first && (isHeader(lines[i]) || (!wholeTable && startsEntry(lines[i]))) {
			break
		}
		changed = changed || lines[i] != ""
		lines[i] = ""
	}
	return changed
}

// modeLine matches in any table: a mode = "bench" added at the end of a live
// file lands in its last table, and must not be passed over.
var modeLine = regexp.MustCompile(`(?im)^\s*["']?mode["']?\s*[=:]\s*\PL*(live|bench)`)

func (f *File) settleMode(repeated bool) {
	mode := Mode(strings.ToLower(strings.TrimSpace(string(f.Mode))))
	f.Mode = ""
	switch {
	case f.Faulty("mode"):
	case repeated:
		f.Reject("mode", errors.New("is given more than once"))
	case mode == "":
		f.Reject("mode", errors.New(`is needed: "live" places real emergency calls, "bench" calls test_number instead`))
	case mode != Live && mode != Bench:
		f.Reject("mode", fmt.Errorf(`%.40q is not "live" or "bench"`, mode))
	default:
		f.Mode = mode
	}
}

// Path resolves a path in the file against the file's own directory.
func (f *File) Path(path, otherwise string) string {
	if path = cmp.Or(path, otherwise); path == "" || filepath.IsAbs(path) {
		return path
	}
	path = filepath.Join(filepath.Dir(f.path), path)
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
