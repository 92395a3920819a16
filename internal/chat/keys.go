package chat

import (
	"bufio"
	"context"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	endOfInput = '\x04' // Ctrl-D, on a terminal that passes each key
	// longestLine is where a line that never ends is broken.
	longestLine = 1000
)

// readKeys sends what is typed as it comes, without keys that are no text.
func readKeys(ctx context.Context, in io.Reader, keys chan<- string) {
	defer close(keys)
	reader := bufio.NewReader(in)
	var text strings.Builder
	for escaped := false; ; {
		key, _, err := reader.ReadRune()
		done := err != nil || key == endOfInput
		switch {
		case done:
		case key == '\x1b' || escaped: // an arrow or function key comes as one burst
			escaped = reader.Buffered() > 0 && (key < '@' || key == '[' || key == 'O')
		case key == '\x7f':
			text.WriteRune('\b')
		case key == '\n' || key == '\b' || unicode.IsGraphic(key):
			text.WriteRune(key)
		}
		if text.Len() > 0 && (done || reader.Buffered() == 0 || text.Len() >= longestLine) {
			select {
			case keys <- text.String():
			case <-ctx.Done():
				return
			}
			text.Reset()
		}
		if done {
			return
		}
	}
}

// edit applies text to an open line, and returns the lines that it finished.
func edit(open, text string) (finished []string, rest string) {
	for _, key := range text {
		switch key {
		case '\b':
			_, size := utf8.DecodeLastRuneInString(open)
			open = open[:len(open)-size]
		case '\n':
			finished, open = append(finished, open), ""
		default:
			if open += string(key); len(open) >= longestLine {
				finished, open = append(finished, open), ""
			}
		}
	}
	return finished, open
}
