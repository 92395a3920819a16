package textfile

import (
	"errors"
	"strings"
	"unicode"
)

// Words cuts a typed line at its spaces. It keeps together what is between a
// pair of any of the quotes, and drops that pair.
func Words(line, quotes string) (words []string, err error) {
	var word []rune
	var open rune
	for _, r := range line + " " {
		switch {
		case open != 0 && r == open:
			open = 0
		case open == 0 && strings.ContainsRune(quotes, r):
			open, word = r, append([]rune{}, word...) // even "" is a word
		case open != 0 || !unicode.IsSpace(r):
			word = append(word, r)
		case word != nil:
			words, word = append(words, string(word)), nil
		}
	}
	if open != 0 {
		return nil, errors.New("a quote is not closed")
	}
	return words, nil
}
