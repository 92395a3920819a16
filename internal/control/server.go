package control

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/ecall/ecall/ivs"
)

const (
	// clientPatience is how long a client may take over a request or a reply.
	clientPatience = 10 * time.Second
	// mostWatchers bounds the long-lived connections. Others are not counted,
	// so that watchers can never keep a trigger out.
	mostWatchers = 32
	acceptPause  = 100 * time.Millisecond
)

// Daemon is what the socket gives access to. A Client is one too.
type Daemon interface {
	// Trigger and Cancel return the step that answered them.
	Trigger(ctx context.Context, trigger Trigger) (Event, error)
	Cancel(ctx context.Context) (Event, error)
	Status(ctx context.Context) (Status, error)
	Records(ctx context.Context) ([]ivs.Record, error)
	// Events returns the events from now on. The channel is closed when ctx
	// ends, the daemon stops or the reader falls behind.
	Events(ctx context.Context) (<-chan Event, error)
	Media(ctx context.Context, request MediaRequest) error
	// SendFile returns once the PSAP has the whole file.
	SendFile(ctx context.Context, file File, content io.Reader, progress func(sent int64)) error
}

// Serve answers clients until ctx ends, and closes the listener.
func Serve(ctx context.Context, listener net.Listener, daemon Daemon) {
	var clients sync.WaitGroup
	defer clients.Wait()
	defer listener.Close()
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	watchers := make(chan struct{}, mostWatchers)
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			clients.Go(func() {
				(&session{conn: conn, daemon: daemon, watchers: watchers}).serve(ctx)
			})
		case errors.Is(err, net.ErrClosed):
			return
		default: // out of descriptors, most likely
			time.Sleep(acceptPause)
		}
	}
}

type session struct {
	conn     net.Conn
	daemon   Daemon
	watchers chan struct{}
}

func (s *session) serve(ctx context.Context) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	defer s.conn.Close()
	context.AfterFunc(ctx, func() { s.conn.Close() })

	in := bufio.NewReaderSize(patientReader{s.conn}, maxRequestBytes)
	last := reply{}
	asked, err := readRequest(in)
	if err == nil {
		last, err = s.carryOut(ctx, asked, in)
	}
	if err != nil {
		last = reply{Error: err.Error(), BadInput: errors.Is(err, ErrBadRequest), Refused: errors.Is(err, ErrRefused)}
	}
	last.Done = true
	_ = s.write(last) // a client that has gone is no concern of the daemon
}

// patientReader gives each read its own deadline.
type patientReader struct{ conn net.Conn }

func (r patientReader) Read(p []byte) (int, error) {
	if err := r.conn.SetReadDeadline(time.Now().Add(clientPatience)); err != nil {
		return 0, err
	}
	return r.conn.Read(p)
}

func readRequest(in *bufio.Reader) (request, error) {
	var asked request
	line, err := in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return asked, fmt.Errorf("%w: longer than %d bytes", ErrBadRequest, maxRequestBytes)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return asked, err
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&asked); err != nil {
		return asked, fmt.Errorf("%w: %w", ErrBadRequest, err)
	}
	return asked, nil
}

func (s *session) write(r reply) error {
	if err := s.conn.SetWriteDeadline(time.Now().Add(clientPatience)); err != nil {
		return err
	}
	return json.NewEncoder(s.conn).Encode(r)
}
