package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/ecall/ecall/internal/textfile"
)

// withoutComment cuts at a # that starts the line, or stands alone outside
// quotes: AT#ECALL is no comment.
func withoutComment(line string) string {
	line = strings.TrimSpace(strings.NewReplacer("\t", " ", "\u00a0", " ", "“", `"`, "”", `"`).Replace(line))
	quoted := false
	for i := range len(line) {
		switch {
		case line[i] == '"':
			quoted = !quoted
		case line[i] == '#' && (i == 0 || !quoted && line[i-1] == ' ' && (i+1 == len(line) || line[i+1] == ' ')):
			return strings.TrimSpace(line[:i])
		}
	}
	return line
}

func firstWord(text string) (lowerCase, rest string) {
	end := strings.IndexFunc(text+" ", unicode.IsSpace)
	return strings.ToLower(text[:end]), strings.TrimSpace(text[end:])
}

// splitWords takes only double quotes, so an apostrophe is text.
func splitWords(text string) ([]string, error) { return textfile.Words(text, `"`) }

func parseTime(text string) (time.Duration, error) {
	length, err := time.ParseDuration(strings.ToLower(text))
	if err != nil || length < 0 || length > maxVirtualTime {
		return 0, fmt.Errorf("%.40q is not a time of up to %.0fh, such as 500ms, 2m or 1h30m", text, maxVirtualTime.Hours())
	}
	return length, nil
}

// lookUp finds a name in any letter case, or lists those that there are.
func lookUp[K ~string, V any](what string, known map[K]V, name string) (K, V, error) {
	key := K(strings.ToLower(name))
	value, found := known[key]
	if !found {
		return key, value, unknown(what, name, slices.Sorted(maps.Keys(known)))
	}
	return key, value, nil
}

func unknown[K ~string](what, name string, known []K) error {
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %.40q: there is none here", what, name)
	}
	return fmt.Errorf("unknown %s %.40q: want one of %s", what, name, strings.Join(spell(known), ", "))
}

func spell[T any](values []T) []string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = fmt.Sprint(value)
	}
	return words
}
