package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/edge"
)

const (
	tempName     = FileName + ".new"
	stalledAfter = 10 * time.Second
	longestRetry = time.Minute
)

var errStalled = errors.New("cannot write the state: the disk does not respond")

// request is an encoded value, or the reason why it could not be encoded.
type request struct {
	file []byte
	err  error
}

// Run tests the disk, then writes saved values until ctx ends. It then allows
// FlushTimeout for the last of them, and returns an error if that was not written.
func (s *Store[T]) Run(ctx context.Context) error {
	diskCtx, abandon := context.WithCancel(context.WithoutCancel(ctx))
	defer abandon()
	done := make(chan error, 1)
	go func() { done <- s.writeUntil(diskCtx, ctx.Done()) }()
	<-ctx.Done()
	defer time.AfterFunc(s.config.FlushTimeout, abandon).Stop()
	return <-done
}

func (s *Store[T]) writeUntil(ctx context.Context, stop <-chan struct{}) error {
	backoff := edge.Backoff{Longest: longestRetry}
	for {
		pause := s.config.CheckEvery
		if s.attempt(ctx) == nil {
			backoff.Reset()
		} else {
			pause = backoff.Next()
		}
		select {
		case <-s.wake:
		case <-time.After(pause):
		case <-stop:
			if s.Settled() {
				return nil
			}
			return s.attempt(ctx)
		}
	}
}

// attempt makes one write, and reports on it even if it hangs.
func (s *Store[T]) attempt(ctx context.Context) (err error) {
	done := make(chan error, 1)
	go func() { done <- s.writePending(ctx) }()
	select {
	case err = <-done:
	case <-time.After(stalledAfter):
		s.health.Report(errStalled)
		err = <-done
	}
	switch {
	case err != nil && ctx.Err() != nil:
		return errStalled
	case err != nil:
		err = fmt.Errorf("cannot write the state: %w", err)
	}
	s.health.Report(err)
	return err
}

func (s *Store[T]) writePending(ctx context.Context) error {
	s.mu.Lock()
	select {
	case <-s.wake: // this write serves that call too
	default:
	}
	taken := s.pending
	erase := s.mustGo && taken != nil
	s.mustGo = s.mustGo && !erase
	s.mu.Unlock()
	if taken == nil {
		return probe(ctx, s.config.Disk)
	}

	err := taken.write(ctx, s.config.Disk)
	if err != nil && erase && s.config.Disk.Remove(ctx, FileName) == nil {
		erase = s.config.Disk.Sync(ctx) != nil
		err = taken.write(ctx, s.config.Disk) // there may be room now
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil {
		s.mustGo = s.mustGo || erase
	} else if s.pending == taken {
		s.pending = nil
	}
	return err
}

// write leaves the old file or the new one, whenever the power fails.
func (r *request) write(ctx context.Context, disk Disk) error {
	if r.err != nil {
		return r.err
	}
	err := createTemp(ctx, disk, r.file)
	if err == nil {
		err = disk.Rename(ctx, tempName, FileName)
	}
	if err != nil {
		_ = disk.Remove(ctx, tempName) // else the next attempt removes it
		return err
	}
	return disk.Sync(ctx)
}

// probe shows that a file can be written, and clears away an interrupted write.
func probe(ctx context.Context, disk Disk) error {
	err := createTemp(ctx, disk, []byte(magic))
	if removal := disk.Remove(ctx, tempName); err == nil {
		err = removal
	}
	return err
}

func createTemp(ctx context.Context, disk Disk, data []byte) error {
	if err := disk.Remove(ctx, tempName); err != nil {
		return err
	}
	return disk.Create(ctx, tempName, data)
}
