// Package msrp carries messages (RFC 4975) and files (RFC 5547) in a call. A
// session belongs to one m= line and has a connection of its own. It knows
// nothing of SIP, and serves either end.
package msrp

import (
	"context"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"
)

// AcceptTypes is the a=accept-types of a session for messages.
const AcceptTypes = "text/plain message/cpim multipart/mixed multipart/alternative"

const (
	// responseTimeout is the transaction timer of RFC 4975, section 7.1.1.
	responseTimeout = 30 * time.Second
	// lingerTime is how long closing waits for answers to go out.
	lingerTime = time.Second
)

// Config is what offer and answer settled for a session.
type Config struct {
	Local  URI
	Remote Path
	// PeerTypes is the peer's a=accept-types. Empty means anything.
	PeerTypes []string
	// OnText is given each message, with no control character but "\n". If it
	// is nil, messages are refused.
	OnText func(text string)
	// Download, if set, makes this a session that receives one file.
	Download *Download
}

// Session is a connected MSRP session. Its methods may be called concurrently.
type Session struct {
	config Config
	conn   net.Conn
	// claim binds the session to this connection, unless another has it.
	claim   func(*Session) bool
	bound   atomic.Bool
	ctx     context.Context
	end     context.CancelCauseFunc
	running sync.WaitGroup

	// turn is held while writing a frame; queued counts those who want it.
	turn    chan struct{}
	queued  atomic.Int32
	answers chan string

	mu sync.Mutex
	// outgoing is the messages on their way, by their own identifier and by
	// that of each unanswered transaction.
	outgoing map[string]*transfer
}

func start(conn net.Conn, config Config, claim func(*Session) bool) *Session {
	s := &Session{
		config: config, conn: conn, claim: claim,
		turn: make(chan struct{}, 1), answers: make(chan string, 64), outgoing: map[string]*transfer{},
	}
	s.bound.Store(claim == nil)
	s.ctx, s.end = context.WithCancelCause(context.Background())
	s.running.Go(s.read)
	s.running.Go(s.answer)
	s.running.Go(func() {
		<-s.ctx.Done()
		conn.Close()
	})
	return s
}

// Done is closed when the session has ended, for whatever reason.
func (s *Session) Done() <-chan struct{} { return s.ctx.Done() }

// Err says why the session ended: it wraps io.EOF if the peer closed it, and
// net.ErrClosed after Close. It is nil until then.
func (s *Session) Err() error { return context.Cause(s.ctx) }

// Close sends the answers that are owed, removes any partial file and waits for
// the session's goroutines. It must not be called from a callback.
func (s *Session) Close() error {
	defer time.AfterFunc(lingerTime, func() { s.fail(net.ErrClosed) }).Stop()
	s.enqueue(farewell)
	s.running.Wait()
	return nil
}

func (s *Session) fail(err error) { s.end(fmt.Errorf("the MSRP session ended: %w", err)) }

// takeTurn waits for the right to write, which yield gives up.
func (s *Session) takeTurn(ctx context.Context) error {
	s.queued.Add(1)
	defer s.queued.Add(-1)
	select {
	case s.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (s *Session) yield() { <-s.turn }

// write ends the session on failure, since half a frame may have gone out.
func (s *Session) write(data []byte) error {
	err := s.conn.SetWriteDeadline(time.Now().Add(responseTimeout))
	if err == nil {
		_, err = s.conn.Write(data)
	}
	if err == nil {
		return nil // even if the peer has since confirmed the frame and hung up
	}
	s.fail(err)
	return s.Err()
}

// farewell in the queue of answers ends the session.
const farewell = ""

// answer writes responses and reports, so that reading never waits for writing.
func (s *Session) answer() {
	for {
		select {
		case frame := <-s.answers:
			if frame == farewell {
				s.fail(net.ErrClosed)
			} else if s.takeTurn(s.ctx) == nil {
				_ = s.write([]byte(frame)) // ends the session
				s.yield()
			}
		case <-s.Done():
			return
		}
	}
}

func (s *Session) enqueue(frame string) {
	select {
	case s.answers <- frame:
	case <-s.Done():
	}
}
