package msrp

import (
	"fmt"
	"strconv"
	"strings"
)

const (
	methodSend   = "SEND"
	methodReport = "REPORT"
	endLineStart = "-------"
	unknown      = -1
)

// flag ends a chunk and says what becomes of its message.
type flag byte

const (
	flagComplete flag = '$'
	flagMore     flag = '+'
	flagAborted  flag = '#'
)

func (f flag) valid() bool { return f == flagComplete || f == flagMore || f == flagAborted }

// head is a request or response up to its body.
type head struct {
	transaction string
	method      string // empty in a response
	status      statusError
	headers     map[string]string // by lower-case name
	hasBody     bool
}

// byteRange counts from 1. Its end and total may be unknown.
type byteRange struct{ start, end, total int64 }

func parseByteRange(text string) (byteRange, error) {
	if text == "" {
		return byteRange{1, unknown, unknown}, nil
	}
	start, rest, _ := strings.Cut(text, "-")
	end, total, _ := strings.Cut(rest, "/")
	var numbers [3]int64
	for i, field := range []string{start, end, total} {
		number, err := strconv.ParseUint(field, 10, 62)
		if numbers[i] = int64(number); field == "*" {
			numbers[i] = unknown
		} else if err != nil {
			return byteRange{}, errBadRequest
		}
	}
	r := byteRange{numbers[0], numbers[1], numbers[2]}
	if r.start < 1 || r.total != unknown && max(r.start-1, r.end) > r.total {
		return byteRange{}, errBadRequest
	}
	return r, nil
}

func (r byteRange) String() string {
	return fmt.Sprintf("%d-%s/%s", r.start, star(r.end), star(r.total))
}

func star(number int64) string {
	if number == unknown {
		return "*"
	}
	return strconv.FormatInt(number, 10)
}

// opening is a start line and the two paths, which always come first.
func opening(transaction, what string, to Path, from URI) string {
	return fmt.Sprintf("MSRP %s %s\r\nTo-Path: %s\r\nFrom-Path: %s\r\n", transaction, what, to, from)
}

func messageHeaders(id string, r byteRange) string {
	return fmt.Sprintf("Message-ID: %s\r\nByte-Range: %s\r\n", id, r)
}

func endLine(transaction string, f flag) string {
	return endLineStart + transaction + string(rune(f)) + "\r\n"
}
