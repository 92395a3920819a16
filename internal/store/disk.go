package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ecall/ecall/internal/textfile"
)

// Disk is one directory. Every method gives up when its context ends.
type Disk interface {
	Read(ctx context.Context, name string) ([]byte, error)
	// Create makes a new private file, and returns once its data are durable.
	Create(ctx context.Context, name string, data []byte) error
	Rename(ctx context.Context, from, to string) error
	// Remove succeeds if the file is already absent.
	Remove(ctx context.Context, name string) error
	// Sync makes the directory's entries durable.
	Sync(ctx context.Context) error
}

// directory is the Disk of the operating system.
type directory string

func (d directory) path(name string) string { return filepath.Join(string(d), name) }

func (d directory) Read(ctx context.Context, name string) ([]byte, error) {
	var data []byte
	if err := abandonable(ctx, func() (err error) {
		data, err = textfile.ReadBytes(d.path(name), maxFileSize)
		return err
	}); err != nil {
		return nil, err
	}
	return data, nil
}

func (d directory) Create(ctx context.Context, name string, data []byte) error {
	return abandonable(ctx, func() error {
		if err := os.MkdirAll(string(d), 0o700); err != nil {
			return err
		}
		file, err := os.OpenFile(d.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return err
		}
		if _, err := file.Write(data); err != nil {
			_ = file.Close()
			return err
		}
		return syncAndClose(file)
	})
}

func (d directory) Rename(ctx context.Context, from, to string) error {
	return abandonable(ctx, func() error { return os.Rename(d.path(from), d.path(to)) })
}

func (d directory) Remove(ctx context.Context, name string) error {
	return abandonable(ctx, func() error {
		if err := os.Remove(d.path(name)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	})
}

func (d directory) Sync(ctx context.Context) error {
	return abandonable(ctx, func() error {
		dir, err := os.Open(string(d))
		if err != nil {
			return err
		}
		return syncAndClose(dir)
	})
}

func syncAndClose(file *os.File) error {
	if err := file.Sync(); err != nil {
		_ = file.Close()
		return err
	}
	return file.Close()
}

// abandonable stops waiting for op when ctx ends: a system call that is stuck
// on dying flash cannot be interrupted, and must not hold up the shutdown.
func abandonable(ctx context.Context, op func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- op() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
