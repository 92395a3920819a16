package control

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/ecall/ecall/ivs"
)

// Client is a Daemon at the other end of a socket.
type Client struct {
	// Dial opens a connection for one request.
	Dial func(context.Context) (net.Conn, error)
}

// NewClient returns a client of the daemon on a Unix socket.
func NewClient(path string) Client {
	return Client{Dial: func(ctx context.Context) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, "unix", path)
		if err != nil {
			return nil, fmt.Errorf("cannot reach ecalld (is it running, and as this user?): %w", err)
		}
		return conn, nil
	}}
}

// exchange is one request and its replies.
type exchange struct {
	conn    net.Conn
	replies *bufio.Scanner
	unwatch func() bool
}

func (c Client) open(ctx context.Context, asked request) (*exchange, error) {
	conn, err := c.Dial(ctx)
	if err != nil {
		return nil, err
	}
	x := &exchange{conn: conn, replies: bufio.NewScanner(conn), unwatch: context.AfterFunc(ctx, func() { conn.Close() })}
	x.replies.Buffer(nil, maxReplyBytes)
	if err := json.NewEncoder(conn).Encode(asked); err != nil {
		x.close()
		return nil, err
	}
	return x, nil
}

func (x *exchange) close() {
	x.unwatch()
	x.conn.Close()
}

func (x *exchange) next() (reply, error) {
	var r reply
	if !x.replies.Scan() {
		return r, errors.Join(errors.New("the daemon gave no answer"), x.replies.Err())
	}
	if err := json.Unmarshal(x.replies.Bytes(), &r); err != nil {
		return r, fmt.Errorf("the daemon's answer is unreadable: %w", err)
	}
	if r.Error != "" {
		return r, remoteError{r}
	}
	return r, nil
}

func (c Client) ask(ctx context.Context, asked request) (reply, error) {
	ctx, cancel := context.WithTimeout(ctx, clientPatience)
	defer cancel()
	x, err := c.open(ctx, asked)
	if err != nil {
		return reply{}, err
	}
	defer x.close()
	return x.next()
}

func required[T any](value *T, err error) (T, error) {
	if err == nil && value == nil {
		err = errors.New("the daemon's answer is incomplete")
	}
	if err != nil {
		return *new(T), err
	}
	return *value, nil
}

// Trigger implements Daemon.
func (c Client) Trigger(ctx context.Context, trigger Trigger) (Event, error) {
	r, err := c.ask(ctx, request{Command: commandTrigger, Trigger: &trigger})
	return required(r.Event, err)
}

// Cancel implements Daemon.
func (c Client) Cancel(ctx context.Context) (Event, error) {
	r, err := c.ask(ctx, request{Command: commandCancel})
	return required(r.Event, err)
}

// Status implements Daemon.
func (c Client) Status(ctx context.Context) (Status, error) {
	r, err := c.ask(ctx, request{Command: commandStatus})
	return required(r.Status, err)
}

// Records implements Daemon.
func (c Client) Records(ctx context.Context) ([]ivs.Record, error) {
	r, err := c.ask(ctx, request{Command: commandRecords})
	return r.Records, err
}

// Media implements Daemon.
func (c Client) Media(ctx context.Context, media MediaRequest) error {
	_, err := c.ask(ctx, request{Command: commandMedia, Media: &media})
	return err
}

// Events implements Daemon.
func (c Client) Events(ctx context.Context) (<-chan Event, error) {
	x, err := c.open(ctx, request{Command: commandEvents})
	if err != nil {
		return nil, err
	}
	next := func() (reply, error) {
		_ = x.conn.SetReadDeadline(time.Now().Add(heartbeat + clientPatience)) // a closed connection fails the read too
		return x.next()
	}
	if _, err := next(); err != nil {
		x.close()
		return nil, err
	}
	events := make(chan Event)
	go func() {
		defer close(events)
		defer x.close()
		for r, err := next(); err == nil; r, err = next() {
			if r.Event != nil {
				select {
				case events <- *r.Event:
				case <-ctx.Done():
				}
			}
		}
	}()
	return events, nil
}

// SendFile implements Daemon.
func (c Client) SendFile(ctx context.Context, file File, content io.Reader, progress func(sent int64)) error {
	x, err := c.open(ctx, request{Command: commandSend, File: &file})
	if err != nil {
		return err
	}
	copied := make(chan struct{})
	go func() {
		defer close(copied)
		_, _ = io.CopyN(x.conn, content, file.Size) // the daemon reports a short file
	}()
	defer func() { x.close(); <-copied }()
	for {
		r, err := x.next()
		if err != nil || r.Done {
			return err
		}
		if r.Sent != nil {
			progress(*r.Sent)
		}
	}
}
