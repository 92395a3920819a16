// Package pty gives simulated devices serial ports that real programs can open.
package pty

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// Link is the path of a symbolic link to a pseudo-terminal, as udev keeps one
// for a USB port whose own name may change.
type Link string

// Plug makes the port appear and returns the device's end of it. Programs may
// open and close the port, or be killed, any number of times. Closing the
// device's end makes the port vanish, until the next Plug.
func (l Link) Plug() (io.ReadWriteCloser, error) {
	if info, err := os.Lstat(string(l)); err == nil && info.Mode()&fs.ModeSymlink == 0 {
		return nil, fmt.Errorf("%s exists and is not a symbolic link", l)
	}
	blocking, terminal, err := pty.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot make a pseudo-terminal: %w", err)
	}
	defer blocking.Close()
	master, err := interruptible(blocking)
	if err != nil {
		return nil, errors.Join(err, terminal.Close())
	}
	port := &port{File: master, terminal: terminal, link: l}
	if err = makeRaw(terminal); err == nil {
		_ = os.Remove(string(l)) // left by a simulator that was killed
		err = os.Symlink(terminal.Name(), string(l))
	}
	if err != nil {
		return nil, errors.Join(err, port.Close())
	}
	return port, nil
}

type port struct {
	*os.File
	// terminal is held open, or the master would fail whenever no program has it.
	terminal *os.File
	link     Link
}

func (p *port) Close() error {
	if target, err := os.Readlink(string(p.link)); err == nil && target == p.terminal.Name() {
		_ = os.Remove(string(p.link)) // a dangling link fails to open just as well
	}
	return errors.Join(p.File.Close(), p.terminal.Close())
}

// interruptible returns a copy of file whose Close wakes Read and Write.
func interruptible(file *os.File) (*os.File, error) {
	fd, err := unix.FcntlInt(file.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if err := unix.SetNonblock(fd, true); err != nil {
		return nil, errors.Join(err, unix.Close(fd))
	}
	return os.NewFile(uintptr(fd), file.Name()), nil
}

// makeRaw stops a new terminal from echoing and from rewriting line ends.
func makeRaw(terminal *os.File) error {
	settings := unix.Termios{Cflag: unix.CS8 | unix.CREAD | unix.CLOCAL | unix.B115200}
	settings.Cc[unix.VMIN] = 1
	return unix.IoctlSetTermios(int(terminal.Fd()), unix.TCSETS, &settings)
}
