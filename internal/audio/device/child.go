package device

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ecall/ecall/internal/edge"
)

// child is a program with a pipe of samples on its standard input or output.
type child struct {
	command   *exec.Cmd
	pipe      *os.File
	raw       syscall.RawConn
	settled   func(uintptr) bool // poll, bound once so that Write does not allocate
	polled    int16
	complaint edge.Tail
	stopOnce  sync.Once
}

func startChild(direction Direction, program string, arguments []string) (*child, error) {
	ours, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &child{command: exec.Command(program, arguments...)}
	c.settled = c.poll
	c.command.Stderr = &c.complaint
	c.command.WaitDelay = time.Second
	if direction == Capture {
		c.command.Stdout = theirs
	} else {
		ours, theirs = theirs, ours
		c.command.Stdin = theirs
		// A pipe of one page has one slot, and so polls as writable only when empty.
		_, err = unix.FcntlInt(theirs.Fd(), unix.F_SETPIPE_SZ, os.Getpagesize())
	}
	defer theirs.Close()
	c.pipe = ours
	if err == nil {
		c.raw, err = ours.SyscallConn()
	}
	if err == nil {
		err = c.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, ours.Close())
	}
	return c, nil
}

func (c *child) Read(p []byte) (int, error) {
	n, err := c.pipe.Read(p)
	return n, c.explain(err)
}

// Write returns once the child has taken p. The sound card's clock thus paces
// the writer, and the pipe, which could hold 256 ms, stores nothing.
func (c *child) Write(p []byte) (int, error) {
	n, err := c.pipe.Write(p)
	if err == nil {
		err = c.raw.Write(c.settled)
	}
	if err == nil && c.polled&unix.POLLERR != 0 {
		err = syscall.EPIPE
	}
	return n, c.explain(err)
}

// poll reports whether the pipe is empty or broken.
func (c *child) poll(fd uintptr) bool {
	for {
		pipe := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLOUT}}
		if _, err := unix.Poll(pipe, 0); !errors.Is(err, unix.EINTR) {
			c.polled = pipe[0].Revents
			return c.polled != 0
		}
	}
}

// explain replaces a broken pipe by the child's own account.
func (c *child) explain(err error) error {
	if err == nil {
		return nil
	}
	c.stop()
	return fmt.Errorf("%s ended (%s): %q", c.command.Args[0], c.command.ProcessState, bytes.TrimSpace(c.complaint))
}

func (c *child) stop() {
	c.stopOnce.Do(func() {
		_ = c.command.Process.Kill()
		_ = c.pipe.Close()
		_ = c.command.Wait()
	})
}
