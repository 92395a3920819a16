package serial

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	tarm "github.com/tarm/serial"
	"golang.org/x/sys/unix"
)

const (
	defaultBaud  = 115200
	writeTimeout = 2 * time.Second
	// readTimeout is the least that tarm/serial offers. It bounds Close if
	// another program takes the bytes that a Read was woken for.
	readTimeout = 100 * time.Millisecond
	// maxEmptyReads is how often in a row a port may claim to be readable and yield nothing.
	maxEmptyReads = 5
)

// line reads through tarm/serial, which cannot lock a port, time a write, or
// tell silence from a lost device. A second descriptor supplies all three.
type line struct {
	port         *tarm.Port
	device       device
	writeTimeout time.Duration
	closed       atomic.Bool
}

// OpenLine opens a port that carries text, such as AT commands or NMEA, as 8N1
// at the given rate (115200 if 0). Read waits without polling until there is
// data, Close is called (os.ErrClosed) or the port is lost (errGone). Write
// gives up after 2 s with os.ErrDeadlineExceeded.
func OpenLine(path string, baud int) (io.ReadWriteCloser, error) {
	d, err := openDevice(path)
	if err != nil {
		return nil, err
	}
	baud = cmp.Or(baud, defaultBaud)
	port, err := tarm.OpenPort(&tarm.Config{Name: path, Baud: baud, ReadTimeout: readTimeout})
	if err != nil {
		_ = d.Close()
		return nil, fmt.Errorf("open %s at %d baud: %w", path, baud, err)
	}
	return &line{port: port, device: d, writeTimeout: writeTimeout}, nil
}

func (l *line) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	for range maxEmptyReads {
		if err := l.awaitInput(); err != nil {
			return 0, l.explain(err)
		}
		if n, err := l.port.Read(p); !errors.Is(err, io.EOF) {
			return n, l.explain(err)
		}
	}
	return 0, l.explain(io.EOF)
}

// awaitInput sleeps in the runtime's poller until the port has input or has hung up.
func (l *line) awaitInput() error {
	conn, err := l.device.SyscallConn()
	if err != nil {
		return err
	}
	return conn.Read(func(fd uintptr) bool {
		for {
			ready, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
			if !errors.Is(err, unix.EINTR) {
				return ready != 0
			}
		}
	})
}

func (l *line) Write(p []byte) (int, error) {
	if err := l.device.SetWriteDeadline(time.Now().Add(l.writeTimeout)); err != nil {
		return 0, l.explain(err)
	}
	n, err := l.device.Write(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		// A command that was reported as failed should not reach the peer later.
		l.device.discardUnsent()
	}
	return n, l.explain(err)
}

func (l *line) explain(err error) error {
	if err != nil && l.closed.Load() {
		return os.ErrClosed
	}
	return l.device.explain(err)
}

func (l *line) Close() error {
	if l.closed.Swap(true) {
		return nil
	}
	return errors.Join(l.device.Close(), l.port.Close())
}

// CheckBaud reports whether OpenLine can set a rate.
func CheckBaud(baud int) error {
	usual := []int{
		1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 500000, 576000, 921600,
		1000000, 1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000,
	}
	if !slices.Contains(usual, baud) {
		return fmt.Errorf("%d is not a standard baud rate, such as 9600 or 115200", baud)
	}
	return nil
}
