package sipua

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/emiago/sipgo/sip"
)

// maxSkipped is the largest body that is read and thrown away to keep a
// connection. A peer that announces more is disconnected.
const maxSkipped = 1 << 20

var errFraming = errors.New("the end of the message cannot be found")

// readFrame cuts the next message out of a stream. Of one that is too large it
// returns the headers, which [parse] then refuses by their Content-Length.
func readFrame(r *bufio.Reader) ([]byte, error) {
	var frame []byte
	var length uint64
	for start := 0; ; {
		piece, err := r.ReadSlice('\n')
		if frame = append(frame, piece...); len(frame) > MaxMessage {
			return nil, errFraming
		}
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		} else if err != nil {
			return nil, err
		}
		line := bytes.TrimRight(frame[start:], "\r\n")
		if len(line) == 0 && start > 0 {
			return readBody(r, frame, int(length))
		} else if len(line) == 0 {
			frame = frame[:0] // a keep-alive
		}
		start = len(frame)
		name, value, _ := bytes.Cut(line, []byte(":"))
		if name = bytes.TrimRight(name, " \t"); bytes.EqualFold(name, []byte("Content-Length")) || bytes.EqualFold(name, []byte("l")) {
			if length, err = strconv.ParseUint(string(bytes.TrimSpace(value)), 10, 32); err != nil || length > maxSkipped {
				return nil, errFraming
			}
		}
	}
}

func readBody(r *bufio.Reader, headers []byte, length int) ([]byte, error) {
	if len(headers)+length > MaxMessage {
		_, err := r.Discard(length)
		return headers, err
	}
	frame := append(headers, make([]byte, length)...) //nolint:gocritic // headers is not used again
	_, err := io.ReadFull(r, frame[len(headers):])
	return frame, err
}

// parse returns the message in data, or nil if not even a refusal could be
// addressed. A flawed message comes without its body, and with the status
// that refuses it.
func parse(data []byte) (message sip.Message, refusal int) {
	defer func() {
		if recover() != nil { // no input may take the call down with the parser
			message = nil
		}
	}()
	data = bytes.TrimLeft(data, "\r\n")
	parser := sip.NewParser()
	parser.MaxMessageLength = MaxMessage
	message, _, err := parser.Parse(data[:min(len(data), MaxMessage)], false)
	if message == nil || message.Via() == nil || message.From() == nil || message.To() == nil ||
		message.CallID() == nil || message.CSeq() == nil {
		return nil, 0
	}
	request, isRequest := message.(*sip.Request)
	switch {
	case len(data) > MaxMessage, errors.Is(err, sip.ErrMessageTooLarge):
		refusal = sip.StatusMessageTooLarge
	case err != nil, isRequest && request.Method != request.CSeq().MethodName:
		refusal = sip.StatusBadRequest
	default:
		return message, 0
	}
	message.SetBody(nil)
	return message, refusal
}
