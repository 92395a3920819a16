package canbus

import (
	"go.einride.tech/can"

	"github.com/ecall/ecall/internal/edge"
)

// Fake is a bus in memory. Use its Open in Config.
type Fake struct{ edge.FakePort }

// Send puts a frame on the bus. It is an extended one if id needs more than 11 bits.
func (f *Fake) Send(id uint32, data ...byte) {
	frame := can.Frame{ID: id, IsExtended: id > can.MaxID}
	frame.Length = uint8(copy(frame.Data[:], data))
	wire := toWire(frame)
	_, _ = f.Write(wire[:])
}
