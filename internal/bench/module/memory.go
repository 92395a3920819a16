package module

import (
	"errors"
	"io"
	"os"
	"sync"
)

// portBuffer is what a kernel holds for a serial port, each way.
const portBuffer = 4096

var (
	errNoPort   = errors.New("no such port")
	errPortBusy = errors.New("the port is already in use")
	errPortGone = errors.New("the port has gone")
)

// MemoryPort is a serial port in memory, for virtual time. The zero value is a
// port that is not plugged in.
type MemoryPort struct {
	mu     sync.Mutex
	device *memoryEnd
}

// Plug makes the port appear, and returns the device's end. What the device
// writes while no host has the port open is lost.
func (p *MemoryPort) Plug() (io.ReadWriteCloser, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.device = &memoryEnd{changed: sync.NewCond(&p.mu), isDevice: true}
	return p.device, nil
}

// Open returns the host's end. It fails while the port is away or open.
func (p *MemoryPort) Open() (io.ReadWriteCloser, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch device := p.device; {
	case device == nil || device.closed:
		return nil, errNoPort
	case device.peer != nil && !device.peer.closed:
		return nil, errPortBusy
	default:
		device.peer = &memoryEnd{changed: device.changed, peer: device}
		return device.peer, nil
	}
}

type memoryEnd struct {
	changed          *sync.Cond
	peer             *memoryEnd
	inbox            []byte
	isDevice, closed bool
}

func (e *memoryEnd) failure() error {
	switch {
	case e.closed:
		return os.ErrClosed
	case !e.isDevice && e.peer.closed:
		return errPortGone
	}
	return nil
}

func (e *memoryEnd) Read(b []byte) (int, error) {
	e.changed.L.Lock()
	defer e.changed.L.Unlock()
	for e.failure() == nil && len(e.inbox) == 0 {
		e.changed.Wait()
	}
	if err := e.failure(); err != nil {
		return 0, err
	}
	n := copy(b, e.inbox)
	e.inbox = e.inbox[:copy(e.inbox, e.inbox[n:])]
	e.changed.Broadcast()
	return n, nil
}

func (e *memoryEnd) Write(b []byte) (int, error) {
	e.changed.L.Lock()
	defer e.changed.L.Unlock()
	for written := 0; ; e.changed.Wait() {
		if err := e.failure(); err != nil {
			return written, err
		}
		if e.peer == nil || e.peer.closed {
			return len(b), nil
		}
		if n := min(len(b)-written, portBuffer-len(e.peer.inbox)); n > 0 {
			e.peer.inbox = append(e.peer.inbox, b[written:written+n]...)
			written += n
			e.changed.Broadcast()
		}
		if written == len(b) {
			return written, nil
		}
	}
}

func (e *memoryEnd) Close() error {
	e.changed.L.Lock()
	defer e.changed.L.Unlock()
	e.closed = true
	e.changed.Broadcast()
	return nil
}
