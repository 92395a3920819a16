package profile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

func located(source string, text []byte, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown key %.60q", source, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if decoding, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := decoding.Position()
		return fmt.Errorf("%s:%d: %s", source, line, reworded(decoding.Error()))
	}
	if mistake, ok := errors.AsType[keyError](err); ok {
		return fmt.Errorf("%s:%d: %w", source, lineOf(text, mistake.key), mistake)
	}
	return fmt.Errorf("%s: %w", source, err)
}

// reworded says what was wanted where the decoder would name a Go type.
func reworded(message string) string {
	_, goType, mismatch := strings.Cut(message, " of type ")
	switch {
	case !mismatch:
		return strings.TrimPrefix(message, "toml: ")
	case goType == "bool":
		return "want true or false, without quotes"
	case strings.HasSuffix(goType, "Step"):
		return `want a list of entries such as [{ at = "AT..." }]`
	case strings.Contains(goType, "Match"):
		return `want a list of entries such as [{ line = "..." }]`
	}
	return "this is the wrong kind of value for its key"
}

// lineOf finds where a key such as "audio.on" is set, or else gives line 1.
func lineOf(text []byte, key string) int {
	table := ""
	for i, line := range strings.Split(strings.ToLower(string(text)), "\n") {
		line, _, _ = strings.Cut(line, "#")
		name, _, _ := strings.Cut(strings.Join(strings.Fields(line), ""), "=")
		if strings.HasPrefix(name, "[") {
			table, name = strings.Trim(name, "[]")+".", ""
		}
		if strings.TrimSuffix(table+name, ".") == key {
			return i + 1
		}
	}
	return 1
}
