package msrp

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	// stallTimeout ends a session whose peer stops within a frame or a file.
	stallTimeout = 2 * responseTimeout
	// maxDiscard is how much of a refused chunk is skipped before giving up.
	maxDiscard = 8 << 20
)

// inbox keeps incoming chunks and makes something of whole messages.
type inbox interface {
	// take reads a chunk's body. It returns the message's size once that is
	// whole, and unknown before.
	take(c chunk) (int64, error)
	// announce tells the user of a message that has ended. It comes after the
	// answer is queued, as the user may react by closing the session.
	announce()
	// expecting is true while the peer owes more.
	expecting() bool
	abandon(cause error)
}

type chunk struct {
	message, contentType string
	byteRange
	body *parser
}

// reader is the receiving half of a session.
type reader struct {
	*Session
	parser  *parser
	inbox   inbox
	inFrame bool
}

func (s *Session) read() {
	r := &reader{Session: s, inbox: &textInbox{deliver: s.config.OnText}}
	if s.config.Download != nil {
		r.inbox = &fileInbox{Download: *s.config.Download}
	}
	r.parser = newParser(r)
	defer func() {
		if cause := recover(); cause != nil {
			s.fail(fmt.Errorf("panic: %v", cause))
		}
		if s.bound.Load() {
			r.inbox.abandon(s.Err())
			r.inbox.announce()
		}
	}()
	for s.Err() == nil {
		if err := r.frame(); err != nil {
			s.fail(err)
		}
	}
}

// Read feeds the parser. Only an idle session may be silent for ever.
func (r *reader) Read(buffer []byte) (int, error) {
	var deadline time.Time
	if r.inFrame || r.inbox.expecting() || !r.bound.Load() {
		deadline = time.Now().Add(stallTimeout)
	}
	if err := r.conn.SetReadDeadline(deadline); err != nil {
		return 0, err
	}
	return r.conn.Read(buffer)
}

func (r *reader) frame() error {
	r.inFrame = false
	if _, err := r.parser.input.Peek(1); err != nil {
		return err
	}
	r.inFrame = true
	h, err := r.parser.next()
	if err != nil {
		return err
	}
	if h.method == "" || h.method == methodReport {
		r.settle(h)
	} else if err := r.request(h); err != nil {
		return err
	}
	if _, err = io.CopyN(io.Discard, r.parser, maxDiscard); err == nil {
		return errors.New("the peer goes on with a chunk that was refused")
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// request answers a request, before its end if it is refused.
func (r *reader) request(h head) error {
	from, err := ParsePath(h.headers["from-path"])
	if err != nil {
		return fmt.Errorf("%w: nobody to answer: %w", errMalformed, err)
	}
	delivered, err := r.serve(h, from)
	if r.parser.err != nil {
		return r.parser.err
	}
	status, wanted := statusOf(err), strings.ToLower(h.headers["failure-report"])
	if wanted != "no" && (wanted != "partial" || status != statusOK) {
		// A stranger must not learn the session's identifier from the refusal.
		self := r.config.Local
		if !r.bound.Load() {
			self.Session = "unknown"
		}
		r.enqueue(opening(h.transaction, fmt.Sprintf("%d %s", int(status), status.phrase()), from[:1], self) + endLine(h.transaction, flagComplete))
	}
	if err == nil && delivered != unknown && strings.EqualFold(h.headers["success-report"], "yes") {
		transaction := rand.Text()
		r.enqueue(opening(transaction, methodReport, from, r.config.Local) + messageHeaders(h.headers["message-id"], byteRange{1, delivered, delivered}) +
			"Status: 000 200 OK\r\n" + endLine(transaction, flagComplete))
	}
	r.inbox.announce()
	return nil
}

func (r *reader) serve(h head, from Path) (delivered int64, err error) {
	// Only identifiers are compared: gateways rewrite addresses (RFC 6714).
	to, err := ParsePath(h.headers["to-path"])
	remote := r.config.Remote
	switch {
	case err != nil:
		return unknown, errBadRequest
	case len(to) != 1 || to[0].Session != r.config.Local.Session || from[len(from)-1].Session != remote[len(remote)-1].Session:
		return unknown, errNoSession
	case !r.bound.Load() && !r.claim(r.Session):
		return unknown, errAlreadyBound
	}
	r.bound.Store(true)
	if h.method != methodSend {
		return unknown, errUnknownMethod
	}
	c := chunk{message: h.headers["message-id"], contentType: h.headers["content-type"], body: r.parser}
	if c.byteRange, err = parseByteRange(h.headers["byte-range"]); err != nil || !isIdentifier(c.message) {
		return unknown, errBadRequest
	}
	if !h.hasBody && c.start == 1 && r.parser.flag != flagAborted {
		return unknown, nil // it only binds the connection or keeps it alive
	}
	return r.inbox.take(c)
}
