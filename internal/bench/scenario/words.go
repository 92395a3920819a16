package scenario

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"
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

// splitWords keeps together what is in double quotes, and drops the quotes.
func splitWords(text string) ([]string, error) {
	if strings.Count(text, `"`)%2 != 0 {
		return nil, errors.New("a quote is not closed")
	}
	quoted := false
	var words []string
	var word strings.Builder
	begun := false
	for _, r := range text + " " {
		switch {
		case r == '"':
			quoted, begun = !quoted, true
		case quoted || !unicode.IsSpace(r):
			word.WriteRune(r)
			begun = true
		case begun:
			words, begun = append(words, word.String()), false
			word.Reset()
		}
	}
	return words, nil
}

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
