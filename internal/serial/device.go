// Package serial opens serial ports so that they behave like sockets: Read
// waits for data, Close wakes it, and a port that has gone is an error.
package serial

import (
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

var (
	// ErrBusy means that another opener holds the port's lock.
	ErrBusy = errors.New("the port is already in use")
	// errGone means that the device was unplugged or its far end closed.
	errGone = errors.New("the port has gone")
	// errNotSerial means that the path names something other than a terminal device.
	errNotSerial = errors.New("not a serial port")
)

// device is a locked, non-blocking descriptor of a port. The lock is flock(2),
// which the kernel drops with the process, so a crash leaves nothing behind.
type device struct{ *os.File }

func openDevice(path string) (device, error) {
	file, err := os.OpenFile(path, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	if err != nil {
		return device{}, err
	}
	d := device{file}
	if err := d.control(claim); err != nil {
		_ = file.Close()
		return device{}, fmt.Errorf("open %s: %w", path, err)
	}
	return d, nil
}

func claim(fd int) error {
	if _, err := unix.IoctlGetTermios(fd, unix.TCGETS); err != nil {
		return fmt.Errorf("%w: %w", errNotSerial, err)
	}
	err := unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return ErrBusy
	}
	return err
}

// control runs f on the descriptor. File.Fd would make it blocking.
func (d device) control(f func(fd int) error) error {
	conn, err := d.SyscallConn()
	if err != nil {
		return err
	}
	var result error
	if err := conn.Control(func(fd uintptr) { result = f(int(fd)) }); err != nil {
		return err
	}
	return result
}

// discardUnsent empties the driver's output queue, if it holds anything.
func (d device) discardUnsent() {
	_ = d.control(func(fd int) error {
		if queued, err := unix.IoctlGetInt(fd, unix.TIOCOUTQ); err != nil || queued == 0 {
			return err
		}
		return unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCOFLUSH)
	})
}

// Close does not drain: the kernel would wait 30 s for a peer that has stopped reading.
func (d device) Close() error {
	d.discardUnsent()
	// A child that is being started shares the descriptor until its exec, and with it the lock.
	_ = d.control(func(fd int) error { return unix.Flock(fd, unix.LOCK_UN) })
	return d.File.Close()
}

// explain gives one name to the ways in which drivers report a lost port.
func (d device) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, unix.EIO) || errors.Is(err, unix.ENODEV) || errors.Is(err, unix.ENXIO) {
		return fmt.Errorf("%s: %w", d.Name(), errGone)
	}
	return err
}
