package msrp

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"strings"
)

const (
	// maxText is the size of the largest message, sent or received.
	maxText = 64 << 10

	chunkSize = 16 << 10
	// pieceSize is the most that is written without a chance to interrupt.
	pieceSize = 2048
)

// message is content to send. The zero value is the SEND without a body.
type message struct {
	contentType string
	// disposition is a whole header line, or empty.
	disposition string
	body        io.Reader
	size        int64
	progress    func(confirmed int64)
}

// SendText sends a message and waits until the peer has confirmed it. It
// overtakes a file that is being sent.
func (s *Session) SendText(ctx context.Context, text string) error {
	if text == "" || len(text) > maxText-maxEnvelope {
		return fmt.Errorf("a message must have 1 to %d bytes, not %d", maxText-maxEnvelope, len(text))
	}
	text = strings.ToValidUTF8(text, "\uFFFD")
	return s.sendContent(ctx, message{contentType: typeText + ";charset=UTF-8", body: strings.NewReader(text), size: int64(len(text))})
}

// SendFile streams file.Size bytes in order and waits until the peer has
// confirmed them all. Progress, which may be nil, is told how many it has so
// far. Cancelling the context aborts the file and keeps the session.
func (s *Session) SendFile(ctx context.Context, file FileSelector, content io.Reader, progress func(confirmed int64)) error {
	if file.Size < 0 {
		return fmt.Errorf("the size of %q is not known", file.Name)
	}
	disposition := fmt.Sprintf("Content-Disposition: attachment; filename=\"%s\"; size=%d\r\n", escapeName(file.Name), file.Size)
	return s.sendContent(ctx, message{file.mediaType(), disposition, content, file.Size, progress})
}

func (s *Session) sendContent(ctx context.Context, m message) error {
	m, err := dress(m, s.config.PeerTypes)
	if err != nil {
		return err
	}
	return s.send(ctx, m)
}

func (s *Session) send(ctx context.Context, m message) error {
	t, finish := s.begin(ctx, m)
	defer finish()
	err := t.stream()
	if err != nil && t.sent > 0 && t.sent < m.size && s.Err() == nil {
		t.abort()
	}
	if err != nil && s.Err() != nil {
		return s.Err()
	}
	return err
}

func (t *transfer) stream() error {
	buffer := make([]byte, min(t.size, chunkSize))
	var unsent []byte
	for first := true; first || t.sent < t.size; first = false {
		if err := t.await(func() bool { return t.sent-t.confirmed < window && len(t.pending) < maxPending }); err != nil {
			return err
		}
		if len(unsent) == 0 && t.size > 0 {
			unsent = buffer[:min(t.size-t.sent, chunkSize)]
			if n, err := io.ReadFull(t.body, unsent); err != nil {
				return fmt.Errorf("read byte %d of %d: %w", t.sent+int64(n)+1, t.size, unexpected(err))
			}
		}
		n, err := t.writeChunk(unsent)
		if err != nil {
			return err
		}
		unsent = unsent[n:]
	}
	return t.await(func() bool { return len(t.pending) == 0 && !t.reportDue })
}

// writeChunk sends data as one chunk, which it cuts short as soon as another
// frame is waiting.
func (t *transfer) writeChunk(data []byte) (n int, err error) {
	s := t.session
	if err := s.takeTurn(t.ctx); err != nil {
		return 0, err
	}
	defer s.yield()
	transaction, r := rand.Text(), byteRange{t.sent + 1, unknown, t.size}
	if len(data) <= pieceSize {
		r.end = t.sent + int64(len(data))
	}
	s.route(transaction, t)
	frame := t.head(transaction, r)
	for {
		piece := data[n:min(n+pieceSize, len(data))]
		frame, n = append(frame, piece...), n+len(piece)
		if n == len(data) || s.queued.Load() > 0 {
			break
		}
		if err = s.write(frame); err != nil {
			return n, err
		}
		frame = frame[:0]
	}
	ending := flagMore
	if t.sent += int64(n); t.sent == t.size {
		ending = flagComplete
	}
	if t.contentType != "" {
		frame = append(frame, "\r\n"...)
	}
	err = s.write(append(frame, endLine(transaction, ending)...))
	t.expect(transaction)
	return n, err
}

func (t *transfer) head(transaction string, r byteRange) []byte {
	config := t.session.config
	head := opening(transaction, methodSend, config.Remote, config.Local) + messageHeaders(t.id, r)
	if t.wantsReport {
		head += "Success-Report: yes\r\n"
	}
	if t.contentType != "" {
		head += t.disposition + "Content-Type: " + t.contentType + "\r\n\r\n"
	}
	return []byte(head)
}

// abort tells the peer to drop what it has of the message.
func (t *transfer) abort() {
	transaction := rand.Text()
	t.session.enqueue(string(t.head(transaction, byteRange{t.sent + 1, unknown, t.size})) + "\r\n" + endLine(transaction, flagAborted))
}
