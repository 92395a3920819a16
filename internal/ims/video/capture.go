package video

import (
	"context"
	"errors"
	"io"
	"time"
)

var (
	errNoPictures  = errors.New("it holds no H.264 key frame in Annex B form")
	errSourceEnded = errors.New("it ended")
)

// capture reads the source into a queue until it fails or the context ends.
// It runs apart from sending, so that pacing does not disturb capture times.
func capture(ctx context.Context, config Config, queue chan<- picture) error {
	var due time.Time
	emit := func(p picture) bool {
		if config.Source.recorded {
			if time.Since(due) > maxLag {
				due = time.Now()
			}
			p.captured, due = due, due.Add(time.Second/time.Duration(config.FrameRate))
			if !sleepUntil(ctx, p.captured) {
				return false
			}
		}
		select {
		case queue <- p:
			return true
		case <-ctx.Done():
			return false
		}
	}
	for ctx.Err() == nil {
		if err := readThrough(ctx, config.Source, emit); err != nil {
			return err
		}
		if !config.Source.recorded {
			return errSourceEnded
		}
	}
	return nil
}

func readThrough(ctx context.Context, source Source, emit func(picture) bool) (err error) {
	input, err := source.open(ctx)
	if err != nil {
		return err
	}
	defer func() {
		if complaint := input.Close(); complaint != nil {
			err = complaint
		}
	}()
	pictures := newSplitter(input)
	var gate keyGate
	for {
		p, err := pictures.next()
		switch {
		case errors.Is(err, io.EOF) && !gate.open:
			return errNoPictures
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if p.data = gate.pass(p.data); p.data != nil && !emit(p) || ctx.Err() != nil {
			return nil
		}
	}
}

func sleepUntil(ctx context.Context, at time.Time) bool {
	if wait := time.Until(at); wait > 0 {
		select {
		case <-time.After(wait):
		case <-ctx.Done():
		}
	}
	return ctx.Err() == nil
}
