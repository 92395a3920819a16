package edge

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync"
	"syscall"
)

// fakePortQueue is how many writes may wait for the reader.
const fakePortQueue = 256

// FakePort is a device in memory that sends whether or not anyone is reading.
// The zero value is plugged in.
type FakePort struct {
	mu        sync.Mutex
	unplugged bool
	reader    *fakeReader
}

// Write never blocks: what the reader is not there to take is lost.
func (p *FakePort) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.reader != nil {
		select {
		case p.reader.queue <- bytes.Clone(data):
		default:
		}
	}
	return len(data), nil
}

// SetPlugged connects or removes the device.
func (p *FakePort) SetPlugged(plugged bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.unplugged = !plugged; p.unplugged && p.reader != nil {
		p.reader.end(syscall.ENODEV)
	}
}

// Open returns the daemon's end, which discards what is written to it.
func (p *FakePort) Open(context.Context) (io.ReadWriteCloser, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.unplugged {
		return nil, syscall.ENODEV
	}
	life, end := context.WithCancelCause(context.Background())
	p.reader = &fakeReader{Writer: io.Discard, queue: make(chan []byte, fakePortQueue), life: life, end: end}
	return p.reader, nil
}

type fakeReader struct {
	io.Writer
	queue  chan []byte
	unread []byte
	life   context.Context
	end    context.CancelCauseFunc
}

func (r *fakeReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		select {
		case r.unread = <-r.queue:
		case <-r.life.Done():
			return 0, context.Cause(r.life)
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

func (r *fakeReader) Close() error {
	r.end(os.ErrClosed)
	return nil
}
