package audio

import (
	"context"
	"io"
	"sync"
	"time"
)

// session is one opening of a port, with a goroutine for each direction.
type session struct {
	*port
	stream        io.ReadWriteCloser
	testing       bool
	input, output progress
}

func (s *session) run(ctx context.Context, f flows) error {
	ctx, stop := context.WithCancel(ctx)
	var pumps sync.WaitGroup
	defer pumps.Wait()
	defer s.stream.Close()
	defer stop()

	failed := make(chan error, 2)
	if f.sink != nil {
		// Outside a call, a module sends nothing.
		s.input.expected = !s.testing || s.capturePart != PartNetwork
		pumps.Go(func() { failed <- s.capture(ctx, f.sink) })
	}
	if f.source != nil {
		s.output.expected = true
		pumps.Go(func() { failed <- s.play(ctx, f.source) })
	}
	watch := time.NewTicker(watchPeriod)
	defer watch.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-failed:
			return err
		case <-watch.C:
			if s.judge() {
				return nil
			}
		}
	}
}

func (s *session) capture(ctx context.Context, sink func(context.Context, *Frame)) error {
	reader := newFramer(s.stream, s.spec.SampleRate())
	// A device without a clock, such as ALSA's null, would otherwise take a whole core.
	limit := pacer{period: framePeriod / 2, slack: time.Second}.withCredit()
	var frame Frame
	err := reader.skipStale(&frame)
	for ; err == nil && limit.wait(ctx); err = reader.ReadFrame(&frame) {
		s.input.moved.Store(true)
		sink(ctx, &frame)
	}
	return err
}

func (s *session) play(ctx context.Context, source func(context.Context, *Frame) bool) error {
	writer := newFramer(s.stream, s.spec.SampleRate())
	var frame Frame
	for source(ctx, &frame) {
		if err := writer.WriteFrame(&frame); err != nil {
			return err
		}
		s.output.moved.Store(true)
	}
	return nil
}
