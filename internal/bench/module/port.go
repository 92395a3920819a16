package module

import (
	"bytes"
	"io"
	"time"
)

const (
	queuedReplies = 1024
	queuedFrames  = 8
)

// port is the module's end of a plugged socket.
type port struct {
	end    io.ReadWriteCloser
	output chan piece
	// credit lets the reader go on. Without it, the host's writes back up.
	credit chan struct{}
	gone   chan struct{}
}

type piece struct {
	pause time.Duration
	data  []byte
}

func (m *Module) open(socket Socket, queue int, received func(*port, []byte)) (*port, error) {
	end, err := socket.Plug()
	if err != nil {
		return nil, err
	}
	p := &port{end, make(chan piece, queue), make(chan struct{}, 1), make(chan struct{})}
	m.workers.Go(p.writeAll)
	m.workers.Go(func() {
		buffer := make([]byte, portBuffer)
		for {
			n, err := end.Read(buffer)
			if err != nil {
				return
			}
			data := bytes.Clone(buffer[:n])
			m.post(func() { received(p, data) })
			select {
			case <-p.credit:
			case <-p.gone:
				return
			}
		}
	})
	return p, nil
}

func (p *port) writeAll() {
	for {
		select {
		case next := <-p.output:
			time.Sleep(next.pause)
			if _, err := p.end.Write(next.data); err != nil {
				return
			}
		case <-p.gone:
			return
		}
	}
}

// send loses what the host is too slow for, as a module's buffer would.
func (p *port) send(next piece) {
	if p != nil {
		select {
		case p.output <- next:
		default:
		}
	}
}

func (p *port) readOn() {
	if p != nil {
		select {
		case p.credit <- struct{}{}:
		default:
		}
	}
}

func (p *port) close() {
	if p != nil {
		close(p.gone)
		_ = p.end.Close() // the port is gone either way
	}
}

func (m *Module) plug() (err error) {
	if m.at == nil {
		if m.at, err = m.open(m.config.AT, queuedReplies, m.receiveText); err != nil {
			return err
		}
	}
	if m.pcm == nil && m.config.PCM != nil && !m.has(AudioGone) {
		m.pcm, err = m.open(m.config.PCM, queuedFrames, m.receiveAudio)
	}
	return err
}

// replug leaves the ports away if they cannot be made, which State shows.
func (m *Module) replug() {
	if !m.away && m.plug() != nil {
		m.unplug()
	}
}

func (m *Module) unplug() {
	m.at.close()
	m.pcm.close()
	m.at, m.pcm = nil, nil
}
