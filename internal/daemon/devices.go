package daemon

import (
	"context"
	"io"
	"net"
	"time"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/internal/store"
)

// Devices stand in for the unit's hardware. A nil field is the real thing.
type Devices struct {
	AT      func() (io.ReadWriteCloser, error)
	Audio   device.Opener
	GNSS    func(context.Context) (io.ReadWriteCloser, error)
	CAN     func(context.Context) (io.ReadWriteCloser, error)
	GPIO    gpio.Device
	Power   func(attribute string) ([]byte, error)
	Disk    store.Disk
	Clock   Clock
	Network Network
	// Modem may wrap each in-band modem, to make it misbehave.
	Modem func(audio.Modem) audio.Modem
}

// Clock is the unit's wall clock and boot clock.
type Clock interface {
	Now() store.Instant
	Wall() time.Time
}

// Network opens the sockets of SIP and its media.
type Network interface {
	ListenPacket(network, address string) (net.PacketConn, error)
	Listen(network, address string) (net.Listener, error)
	DialContext(ctx context.Context, network, address string) (net.Conn, error)
}
