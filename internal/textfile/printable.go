package textfile

import (
	"strings"
	"unicode"
)

// Printable makes outside text safe for one line of a terminal or a log:
// control characters, line breaks and direction overrides become U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
