package store

import (
	"errors"
	"time"
)

// Config says where the state is kept.
type Config struct {
	// Dir is the state directory. It is created if it is missing.
	Dir string
	// FlushTimeout bounds the wait for the disk at shutdown.
	FlushTimeout time.Duration
	// CheckEvery is the time after which an idle disk is tested again.
	CheckEvery time.Duration

	// Disk, if set, stands in for Dir.
	Disk Disk
	// Clock, if set, stands in for the system's clocks. It must not block.
	Clock func() Instant
}

// DefaultConfig returns the settings of a packaged installation.
func DefaultConfig() Config {
	return Config{Dir: "/var/lib/ecall", FlushTimeout: 2 * time.Second, CheckEvery: time.Hour}
}

// Validate names the first setting that cannot work.
func (c Config) Validate() error {
	switch {
	case c.Dir == "" && c.Disk == nil:
		return errors.New("dir: a directory is needed")
	case c.FlushTimeout <= 0:
		return errors.New("flush_timeout: must be more than zero")
	case c.CheckEvery < time.Second:
		return errors.New("check_every: must be at least 1s")
	}
	return nil
}
