package rig

import (
	"context"
	"io"
	"path/filepath"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/pty"
	"github.com/ecall/ecall/internal/daemon"
	"github.com/ecall/ecall/internal/serial"
)

const (
	atPort        = "at"
	pcmPort       = "pcm"
	gnssPort      = "gnss"
	cabinPort     = "cabin"
	controlSocket = "control.sock"
)

// ports are the serial lines between the daemon and the rig: ptys in a
// directory, or without one, streams in memory.
type ports struct {
	dir           string
	at, pcm, gnss module.MemoryPort
}

func (p *ports) inMemory() bool { return p.dir == "" }

func (p *ports) path(name string) string {
	if p.inMemory() {
		return "/simulated/" + name
	}
	return filepath.Join(p.dir, name)
}

func (p *ports) socket(name string, memory *module.MemoryPort) module.Socket {
	if p.inMemory() {
		return memory
	}
	return pty.Link(p.path(name))
}

// connect gives the daemon the rig's own ports, whatever its settings name, so
// that no scenario can reach a real module.
func (p *ports) connect(devices *daemon.Devices) (openPCM func() (io.ReadWriteCloser, error)) {
	if !p.inMemory() {
		devices.AT = func() (io.ReadWriteCloser, error) { return serial.OpenLine(p.path(atPort), 0) }
		devices.GNSS = func(context.Context) (io.ReadWriteCloser, error) { return serial.OpenLine(p.path(gnssPort), 0) }
		return func() (io.ReadWriteCloser, error) {
			return device.Open(device.Spec{Kind: device.Serial, Name: p.path(pcmPort)}, device.Duplex)
		}
	}
	devices.AT = p.at.Open
	devices.GNSS = func(context.Context) (io.ReadWriteCloser, error) { return p.gnss.Open() }
	return p.pcm.Open
}
