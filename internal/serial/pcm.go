package serial

import (
	"fmt"
	"time"

	"golang.org/x/sys/unix"
)

// PCM is a raw port that carries samples. It does without tarm/serial, whose
// 100 ms steps are five frames long.
type PCM struct{ device device }

// OpenPCM opens a port for samples and drops any input that was waiting. A
// baud of 0 leaves the rate alone, which suits USB ports.
func OpenPCM(path string, baud int) (*PCM, error) {
	if baud < 0 {
		return nil, fmt.Errorf("open %s: %d is not a baud rate", path, baud)
	}
	d, err := openDevice(path)
	if err != nil {
		return nil, err
	}
	if err := d.control(func(fd int) error { return makeRaw(fd, baud) }); err != nil {
		_ = d.Close()
		return nil, fmt.Errorf("set up %s: %w", path, err)
	}
	return &PCM{d}, nil
}

func makeRaw(fd, baud int) error {
	get, set := uint(unix.TCGETS), uint(unix.TCSETS)
	if baud != 0 {
		get, set = unix.TCGETS2, unix.TCSETS2
	}
	t, err := unix.IoctlGetTermios(fd, get)
	if err != nil {
		return err
	}
	t.Iflag, t.Oflag, t.Lflag = 0, 0, 0
	t.Cflag = t.Cflag&^(unix.CSIZE|unix.PARENB|unix.CSTOPB) | unix.CS8 | unix.CREAD | unix.CLOCAL
	t.Cc[unix.VMIN], t.Cc[unix.VTIME] = 1, 0
	if baud != 0 {
		t.Cflag = t.Cflag&^(unix.CBAUD|unix.CIBAUD) | unix.BOTHER
		t.Ispeed, t.Ospeed = uint32(baud), uint32(baud)
	}
	if err := unix.IoctlSetTermios(fd, set, t); err != nil {
		return err
	}
	return unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH)
}

// Read waits for data. It fails with errGone once the port is lost.
func (p *PCM) Read(b []byte) (int, error) {
	n, err := p.device.Read(b)
	return n, p.device.explain(err)
}

// Write waits until all of b is queued, or the deadline has passed.
func (p *PCM) Write(b []byte) (int, error) {
	n, err := p.device.Write(b)
	return n, p.device.explain(err)
}

// SetReadDeadline makes Read fail with os.ErrDeadlineExceeded after t.
func (p *PCM) SetReadDeadline(t time.Time) error { return p.device.SetReadDeadline(t) }

// SetWriteDeadline makes Write fail with os.ErrDeadlineExceeded after t.
func (p *PCM) SetWriteDeadline(t time.Time) error { return p.device.SetWriteDeadline(t) }

// Close wakes Read and Write, and releases the port.
func (p *PCM) Close() error { return p.device.Close() }
