package rtt

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	byteOrderMark      = '\uFEFF'
	lineSeparator      = '\u2028'
	paragraphSeparator = '\u2029'
	zeroWidthJoiner    = '\u200D'
	deleteKey          = '\x7f'
)

// toT140 turns what was typed into what is sent.
func toT140(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\r':
			return lineSeparator
		case r == Erase || r == deleteKey:
			return Erase
		case r == '\t':
			return ' '
		case unicode.IsControl(r):
			return -1
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// wholeCharacters measures the longest prefix within both limits. It keeps a
// letter with its accents and an emoji with its parts, unless they alone are
// over the limit.
func wholeCharacters(text []byte, maxCharacters, maxSize int) (size, characters int) {
	var at, count int
	for at < len(text) {
		r, width := utf8.DecodeRune(text[at:])
		if count >= maxCharacters || at+width > maxSize {
			break
		}
		at, count = at+width, count+1
		next, _ := utf8.DecodeRune(text[at:])
		if r != zeroWidthJoiner && next != zeroWidthJoiner && !unicode.IsMark(next) || at == len(text) {
			size, characters = at, count
		}
	}
	if size == 0 {
		return at, count
	}
	return size, characters
}
