package control

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"
)

// heartbeat is how often a quiet event stream is written to, which is the only
// way to learn that a client who has closed its sending half has gone.
const heartbeat = 5 * time.Second

// carryOut does what a client asked, and returns the last reply.
func (s *session) carryOut(ctx context.Context, asked request, rest io.Reader) (reply, error) {
	switch {
	case asked.Command == commandTrigger && asked.Trigger != nil:
		event, err := s.daemon.Trigger(ctx, *asked.Trigger)
		return reply{Event: &event}, err
	case asked.Command == commandCancel:
		event, err := s.daemon.Cancel(ctx)
		return reply{Event: &event}, err
	case asked.Command == commandStatus:
		status, err := s.daemon.Status(ctx)
		return reply{Status: &status}, err
	case asked.Command == commandRecords:
		records, err := s.daemon.Records(ctx)
		return reply{Records: records}, err
	case asked.Command == commandEvents:
		return reply{}, s.streamEvents(ctx)
	case asked.Command == commandMedia && asked.Media != nil:
		if len(asked.Media.Text) > MaxTextBytes {
			return reply{}, fmt.Errorf("%w: the text is longer than %d bytes", ErrBadRequest, MaxTextBytes)
		}
		return reply{}, s.daemon.Media(ctx, *asked.Media)
	case asked.Command == commandSend && asked.File != nil:
		return reply{}, s.sendFile(ctx, *asked.File, rest)
	default:
		return reply{}, fmt.Errorf("%w: command %.40q is unknown, or lacks its argument", ErrBadRequest, asked.Command)
	}
}

func (s *session) streamEvents(ctx context.Context) error {
	select {
	case s.watchers <- struct{}{}:
		defer func() { <-s.watchers }()
	default:
		return fmt.Errorf("%d clients are already watching the events", mostWatchers)
	}
	events, err := s.daemon.Events(ctx)
	// The first, empty reply tells the client that it will miss nothing from now on.
	for next := (reply{}); err == nil; {
		if err = s.write(next); err != nil {
			break
		}
		select {
		case event, open := <-events:
			if next = (reply{Event: &event}); !open {
				return errors.New("the daemon stopped, or the client fell behind")
			}
		case <-time.After(heartbeat):
			next = reply{}
		}
	}
	return err
}

func (s *session) sendFile(ctx context.Context, file File, content io.Reader) error {
	if file.Size <= 0 || file.Size > maxFileBytes {
		return fmt.Errorf("%w: a file must have 1 to %d bytes", ErrBadRequest, maxFileBytes)
	}
	return s.daemon.SendFile(ctx, file, io.LimitReader(content, file.Size), func(sent int64) {
		_ = s.write(reply{Sent: &sent}) // the transfer fails by itself if the client has gone
	})
}
