// Package store keeps one small value across restarts and power cuts. Saving
// never waits for the disk, so a bad disk cannot delay a call.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"syscall"
	"time"

	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/internal/textfile"
)

// FileName is the name of the state file in its directory.
const FileName = "state"

// Store keeps a T, as JSON.
type Store[T any] struct {
	config Config
	health edge.Health
	wake   chan struct{}

	mu      sync.Mutex
	pending *request // nil once the latest value is on the disk
	mustGo  bool     // the file on the disk may not outlive a failed write
}

// Loaded is a value that was saved earlier.
type Loaded[T any] struct {
	Value T
	// Elapsed is the time since Save was called. Unless ElapsedKnown, it is only
	// a lower bound: the unit has restarted, and its wall clock is of no use.
	Elapsed      time.Duration
	ElapsedKnown bool
	// Rebooted says that the save may be from an earlier boot.
	Rebooted bool
	// Frozen says that the disk is read-only, so later saves may have been lost.
	Frozen bool
}

// New returns a store that writes nothing until Run. health gets an error while
// the disk cannot be written, and nil when it can.
func New[T any](config Config, health func(error)) *Store[T] {
	if config.Disk == nil {
		config.Disk = directory(config.Dir)
	}
	if config.Clock == nil {
		config.Clock = systemClock()
	}
	return &Store[T]{config: config, health: edge.Health{Notify: health}, wake: make(chan struct{}, 1)}
}

// Load reads the saved value, waiting for the disk no longer than ctx allows.
// Its error is ErrMissing, ErrCorrupt, ErrNewerFormat or the disk's own. The age
// of a damaged or newer file is unknown, so the next Save erases it as SaveErasing would.
func (s *Store[T]) Load(ctx context.Context) (Loaded[T], error) {
	file, err := s.config.Disk.Read(ctx, FileName)
	var saved body[T]
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Loaded[T]{}, ErrMissing
	case errors.Is(err, textfile.ErrTooLarge):
		err = fmt.Errorf("%w: %w", ErrCorrupt, err)
	case err != nil:
		return Loaded[T]{}, fmt.Errorf("cannot read the state: %w", err)
	default:
		saved, err = decode[T](file)
	}
	if err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.mustGo = true
		return Loaded[T]{}, err
	}
	now := s.config.Clock()
	elapsed, known := now.since(saved.Saved)
	return Loaded[T]{
		Value: saved.Value, Elapsed: elapsed, ElapsedKnown: known,
		Rebooted: now.BootID == "" || now.BootID != saved.Saved.BootID,
		// Linux refuses this on a read-only file system even if there is no such file.
		Frozen: errors.Is(s.config.Disk.Remove(ctx, tempName), syscall.EROFS),
	}, nil
}

// Save copies and dates value, and leaves it to be written in place of any value
// that is still waiting. If the write fails, the previous value stays on the disk.
func (s *Store[T]) Save(value T) { s.save(value, false) }

// SaveErasing is Save for a value that leaves out something that must be erased.
// If the write fails, as on a full disk, the previous value is removed all the same.
func (s *Store[T]) SaveErasing(value T) { s.save(value, true) }

func (s *Store[T]) save(value T, erasing bool) {
	file, err := encode(body[T]{s.config.Clock(), value})
	s.mu.Lock()
	s.pending = &request{file, err}
	s.mustGo = s.mustGo || erasing
	s.mu.Unlock()
	s.Check()
}

// Check has the disk tested for writing now. The result goes to the health callback.
func (s *Store[T]) Check() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Settled reports whether all that was saved has reached the disk.
func (s *Store[T]) Settled() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pending == nil
}
