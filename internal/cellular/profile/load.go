package profile

import (
	"bytes"
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/ecall/ecall/internal/textfile"
)

const (
	// Generic is the profile that uses TS 27.007 commands only.
	Generic = "generic"

	maxFile = 64 << 10
)

//go:embed builtin/*.toml
var builtIn embed.FS

// Names lists the built-in profiles.
func Names() []string {
	files, _ := builtIn.ReadDir("builtin")
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(file.Name(), ".toml")
	}
	return names
}

// Load returns the built-in profile of that name, or else reads the file at
// that path. A path has a slash or a dot in it.
func Load(nameOrPath string) (Profile, error) {
	name := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(nameOrPath)), "-", "")
	if slices.Contains(Names(), name) {
		text, err := builtIn.ReadFile("builtin/" + name + ".toml")
		if err != nil {
			return Profile{}, err
		}
		return parse(name, text, name == Generic)
	}
	if !strings.ContainsAny(nameOrPath, "/.") {
		return Profile{}, fmt.Errorf("unknown profile %.40q: want one of %s, or the path of a file", nameOrPath, strings.Join(Names(), ", "))
	}
	text, err := textfile.Read(nameOrPath, maxFile)
	if err != nil {
		return Profile{}, err
	}
	return parse(nameOrPath, text, false)
}

// Suggest names the built-in profile for a module that describes itself so.
func Suggest(identity string) string {
	for _, name := range Names() {
		profile, _ := Load(name)
		if slices.ContainsFunc(profile.Makers, func(maker string) bool { return strings.Contains(strings.ToLower(identity), maker) }) {
			return name
		}
	}
	return Generic
}

func parse(source string, text []byte, isRoot bool) (Profile, error) {
	// The format comes first: a later one may have keys that we do not know.
	head := struct {
		Format version `toml:"format"`
		Base   base    `toml:"base"`
	}{Base: base{Generic}}
	if err := toml.Unmarshal(text, &head); err != nil {
		return Profile{}, located(source, text, err)
	}
	if head.Format.number == 0 {
		return Profile{}, fmt.Errorf("%s:1: a profile begins with format = %d", source, currentFormat)
	}
	var profile Profile
	if !isRoot {
		var err error
		if profile, err = Load(head.Base.name); err != nil {
			return Profile{}, err
		}
	}
	profile.Name = strings.TrimSuffix(filepath.Base(source), ".toml")
	if err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&profile); err != nil {
		return Profile{}, located(source, text, err)
	}
	if key, err := profile.check(); err != nil {
		return Profile{}, fmt.Errorf("%s:%d: %s: %w", source, lineOf(text, key), key, err)
	}
	return profile, nil
}
