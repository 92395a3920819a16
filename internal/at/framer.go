package at

import (
	"bytes"
	"strings"
)

// maxLine holds a long list of networks. A longer line is thrown away.
const maxLine = 4096

// framer cuts a stream into lines of printable ASCII, at CR or LF alike.
type framer struct {
	line     []byte
	overflow bool
}

// add returns the line that b completes, or "".
func (f *framer) add(b byte) string {
	switch {
	case b == '\r' || b == '\n':
		line := clean(f.line)
		f.line, f.overflow = f.line[:0], false
		return line
	case f.overflow:
	case len(f.line) == maxLine:
		f.line, f.overflow = f.line[:0], true
	case b == ' ' && string(f.line) == prompt: // a prompt has no line end
		f.line = f.line[:0]
		return prompt
	default:
		f.line = append(f.line, b)
	}
	return ""
}

// clean removes the noise that a line picks up while a UART powers up.
func clean(raw []byte) string {
	isNoise := func(r rune) bool { return r == ' ' || unprintable(r) }
	line := bytes.TrimRight(bytes.TrimLeftFunc(raw, isNoise), " \t")
	if !bytes.ContainsRune(line, ':') { // after a value, noise may be what is left of its end
		line = bytes.TrimRightFunc(line, isNoise)
	}
	text := []byte(string(line))
	afterNoise := 0
	for i, b := range text {
		if unprintable(rune(b)) {
			text[i], afterNoise = '?', i+1
		}
	}
	if tail := strings.TrimSpace(string(text[afterNoise:])); isResult(tail) || IsCallResult(tail) {
		return tail
	}
	return string(text)
}

func unprintable(r rune) bool { return r < ' ' || r > '~' }
