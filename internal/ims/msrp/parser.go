package msrp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const (
	maxLine    = 4096
	maxHeaders = 32
)

var errMalformed = errors.New("malformed MSRP")

// parser reads frames in constant memory. After next, Read gives the frame's
// body, and once that has ended, flag is set.
type parser struct {
	input *bufio.Reader
	// boundary is what ends the body, up to the flag. It is nil outside one.
	boundary []byte
	flag     flag
	// err is final: a stream that has lost its framing cannot regain it.
	err error
}

func newParser(input io.Reader) *parser { return &parser{input: bufio.NewReaderSize(input, maxLine)} }

func (p *parser) line() (string, error) {
	line, err := p.input.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return "", fmt.Errorf("%w: a line is over %d bytes", errMalformed, maxLine)
	}
	return strings.TrimRight(string(line), "\r\n"), err
}

func (p *parser) next() (head, error) {
	line, err := p.line()
	if err != nil {
		return head{}, err
	}
	h, ok := parseStartLine(line)
	if !ok {
		return head{}, fmt.Errorf("%w: start line %.40q", errMalformed, line)
	}
	for range maxHeaders + 1 {
		if line, err = p.line(); err != nil {
			return head{}, unexpected(err)
		}
		if line == "" {
			h.hasBody, p.boundary = true, []byte("\r\n"+endLineStart+h.transaction)
			return h, nil
		}
		if rest, ok := strings.CutPrefix(line, endLineStart+h.transaction); ok && len(rest) == 1 && flag(rest[0]).valid() {
			p.flag = flag(rest[0])
			return h, nil
		}
		name, value, ok := strings.Cut(line, ":")
		if !ok {
			return head{}, fmt.Errorf("%w: header %.40q", errMalformed, line)
		}
		h.headers[strings.ToLower(name)] = strings.TrimSpace(value)
	}
	return head{}, fmt.Errorf("%w: over %d headers", errMalformed, maxHeaders)
}

func parseStartLine(line string) (head, bool) {
	fields := strings.SplitN(line, " ", 4)
	if len(fields) < 3 || fields[0] != "MSRP" || !isIdentifier(fields[1]) || fields[2] == "" {
		return head{}, false
	}
	h := head{transaction: fields[1], headers: map[string]string{}}
	if code, err := strconv.ParseUint(fields[2], 10, 10); err == nil {
		h.status = statusError(code)
	} else {
		h.method = fields[2]
	}
	return h, true
}

// isIdentifier allows twice the standard's 32 characters, so that a UUID passes.
func isIdentifier(text string) bool { return text != "" && len(text) <= 64 && madeOf(text, ".-+%=_") }

func (p *parser) Read(buffer []byte) (int, error) {
	if p.err != nil {
		return 0, p.err
	}
	if p.boundary == nil {
		return 0, io.EOF
	}
	ending := len(p.boundary) + len("$\r\n")
	if _, err := p.input.Peek(ending); err != nil {
		p.err = unexpected(err)
		return 0, p.err
	}
	window, _ := p.input.Peek(p.input.Buffered())
	body := bytes.Index(window, p.boundary)
	switch body {
	case -1:
		body = len(window) - len(p.boundary) + 1
	case 0:
		if tail := window[len(p.boundary):ending]; flag(tail[0]).valid() && string(tail[1:]) == "\r\n" {
			p.flag, p.boundary = flag(tail[0]), nil
			_, _ = p.input.Discard(ending) // already buffered
			return 0, io.EOF
		}
		body = 1
	}
	return p.input.Read(buffer[:min(body, len(buffer))])
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
