package store

import (
	"bytes"
	"context"
	"io/fs"
	"maps"
	"sync"
	"syscall"
	"time"
)

// DiskFaults is what is wrong with a FakeDisk.
type DiskFaults struct {
	// Full lets files be made and removed, but not filled.
	Full     bool
	ReadOnly bool
	// Delay is how long each operation takes.
	Delay time.Duration
}

// FakeDisk is a Disk in memory. The zero value is empty and sound.
type FakeDisk struct {
	mu      sync.Mutex
	faults  DiskFaults
	files   map[string][]byte
	synced  map[string][]byte
	failing bool
	steps   int // left before the power fails, if failing
}

// SetFaults replaces the disk's faults.
func (d *FakeDisk) SetFaults(faults DiskFaults) { d.locked(func() { d.faults = faults }) }

// Files returns what a person who read the disk would find.
func (d *FakeDisk) Files() (files map[string][]byte) {
	d.locked(func() { files = maps.Clone(d.files) })
	return files
}

// Corrupt flips a bit in the middle of the state file, if there is one.
func (d *FakeDisk) Corrupt() {
	d.locked(func() {
		if file := bytes.Clone(d.files[FileName]); len(file) > 0 {
			file[len(file)/2] ^= 1
			d.files[FileName] = file
			d.synced = maps.Clone(d.files)
		}
	})
}

// CutPower lets steps more operations succeed, and fails the rest. Creating a
// file takes two steps, between which it is half written.
func (d *FakeDisk) CutPower(steps int) { d.locked(func() { d.failing, d.steps = true, steps }) }

// RestorePower ends a power cut. keepUnsynced says whether the changes since
// the last Sync happened to reach the disk, as they do if only the process died.
func (d *FakeDisk) RestorePower(keepUnsynced bool) {
	d.locked(func() {
		if !keepUnsynced {
			d.files = d.synced
		}
		d.failing, d.synced = false, maps.Clone(d.files)
	})
}

// Read implements Disk.
func (d *FakeDisk) Read(ctx context.Context, name string) (data []byte, err error) {
	err = d.step(ctx, func() error {
		file, ok := d.files[name]
		if !ok {
			return fs.ErrNotExist
		}
		data = bytes.Clone(file)
		return nil
	})
	return data, err
}

// Create implements Disk.
func (d *FakeDisk) Create(ctx context.Context, name string, data []byte) error {
	if err := d.change(ctx, func() { d.files[name] = bytes.Clone(data[:len(data)/2]) }); err != nil {
		return err
	}
	return d.step(ctx, func() error {
		if d.faults.Full {
			return syscall.ENOSPC
		}
		d.files[name] = bytes.Clone(data)
		return nil
	})
}

// Rename implements Disk.
func (d *FakeDisk) Rename(ctx context.Context, from, to string) error {
	return d.change(ctx, func() {
		d.files[to] = d.files[from]
		delete(d.files, from)
	})
}

// Remove implements Disk.
func (d *FakeDisk) Remove(ctx context.Context, name string) error {
	return d.change(ctx, func() { delete(d.files, name) })
}

// Sync implements Disk.
func (d *FakeDisk) Sync(ctx context.Context) error {
	return d.change(ctx, func() { d.synced = maps.Clone(d.files) })
}

func (d *FakeDisk) change(ctx context.Context, op func()) error {
	return d.step(ctx, func() error {
		if d.faults.ReadOnly {
			return syscall.EROFS
		}
		op()
		return nil
	})
}

func (d *FakeDisk) step(ctx context.Context, op func() error) (err error) {
	var delay time.Duration
	d.locked(func() { delay = d.faults.Delay })
	select {
	case <-time.After(delay):
	case <-ctx.Done():
		return ctx.Err()
	}
	d.locked(func() {
		if d.failing && d.steps == 0 {
			err = syscall.EIO
			return
		}
		d.steps--
		err = op()
	})
	return err
}

func (d *FakeDisk) locked(do func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.files == nil {
		d.files = map[string][]byte{}
	}
	do()
}
