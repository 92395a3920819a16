package scenario

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
)

//go:embed builtin
var builtIn embed.FS

const (
	builtInDir = "builtin/"
	// maxVisited ends the search of a directory that was named by mistake.
	maxVisited = 10_000
)

// Load finds the scenarios that each argument names: a file, a directory of
// files, or among the built-in ones a group, a scenario or one variant. With no
// argument it gives all that are built in. It reports every mistake at once.
func Load(arguments ...string) ([]*Scenario, error) {
	if len(arguments) == 0 {
		return loadBuiltIn("")
	}
	var all []*Scenario
	var errs []error
	seen := map[[2]string]bool{}
	for _, argument := range arguments {
		found, err := load(argument)
		errs = append(errs, err)
		for _, s := range found {
			if key := [2]string{filepath.Clean(s.File), s.Variant}; !seen[key] {
				seen[key], all = true, append(all, s)
			}
		}
	}
	return all, errors.Join(errs...)
}

// load lets a built-in name win, so that what "sip" means does not depend on
// the working directory. "./sip" is always a path.
func load(argument string) ([]*Scenario, error) {
	if found, err := loadBuiltIn(strings.TrimSuffix(strings.ToLower(argument), "/")); argument != "" && (len(found) > 0 || err != nil) {
		return found, err
	}
	info, err := os.Stat(argument)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return loadVariant(argument)
	case err != nil:
		return nil, err
	case info.IsDir():
		return loadDirectory(argument)
	default:
		return loadFile(argument, filepath.Base(argument))
	}
}

// loadVariant reads FILE:VARIANT.
func loadVariant(argument string) ([]*Scenario, error) {
	if colon := strings.LastIndexByte(argument, ':'); colon > 0 {
		file := argument[:colon]
		found, err := loadFile(file, filepath.Base(file))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		if found = only(found, argument[colon+1:]); len(found) > 0 {
			return found, nil
		}
	}
	return nil, fmt.Errorf("%.200q is no file, directory or built-in scenario; --list shows those", argument)
}

func loadFile(file, name string) ([]*Scenario, error) {
	raw, err := textfile.ReadBytes(file, maxFileBytes)
	if err != nil {
		return nil, err
	}
	return parse(strings.TrimSuffix(filepath.ToSlash(name), filepath.Ext(name)), file, raw)
}

func loadDirectory(dir string) (all []*Scenario, _ error) {
	var errs []error
	visited := 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		hidden := name != "." && strings.HasPrefix(path.Base(name), ".")
		switch visited++; {
		case err != nil:
			return err
		case visited > maxVisited:
			return fmt.Errorf("it has over %d entries", maxVisited)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && strings.EqualFold(path.Ext(name), Extension):
			found, err := loadFile(filepath.Join(dir, name), name)
			all, errs = append(all, found...), append(errs, err)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	if len(errs) == 0 {
		return nil, fmt.Errorf("%s holds no *%s file", dir, Extension)
	}
	return all, errors.Join(errs...)
}

func loadBuiltIn(name string) (all []*Scenario, _ error) {
	name, variant, _ := strings.Cut(name, ":")
	files, _ := fs.Glob(builtIn, builtInDir+"*/*"+Extension) // the pattern is sound
	for _, file := range files {
		family := strings.TrimSuffix(strings.TrimPrefix(file, builtInDir), Extension)
		if name != "" && name != family && name != path.Dir(family) {
			continue
		}
		raw, _ := Source(family)
		found, err := parse(family, family+Extension, raw)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return only(all, variant), nil
}

// only keeps the variants that have all of some choices, joined by commas.
func only(scenarios []*Scenario, choices string) []*Scenario {
	for choice := range strings.FieldsFuncSeq(strings.ToLower(choices), func(r rune) bool { return r == ',' }) {
		scenarios = slices.DeleteFunc(scenarios, func(s *Scenario) bool {
			return !slices.Contains(strings.Split(strings.ToLower(s.Variant), ","), choice)
		})
	}
	return scenarios
}

// Source returns the file of a built-in scenario.
func Source(name string) ([]byte, error) {
	family, _, _ := strings.Cut(strings.ToLower(name), ":")
	text, err := builtIn.ReadFile(builtInDir + family + Extension)
	if err != nil {
		return nil, fmt.Errorf("%.80q is no built-in scenario; --list shows those", name)
	}
	return text, nil
}
