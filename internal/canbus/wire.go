package canbus

import (
	"encoding/binary"
	"io"

	"go.einride.tech/can"
	"golang.org/x/sys/unix"
)

// wireFrame is Linux's struct can_frame. The library's socketcan package reads
// it too, but would link package testing into the daemon.
type wireFrame [unix.CAN_MTU]byte

const (
	lengthAt = 4
	dataAt   = 8
)

func toWire(frame can.Frame) (wire wireFrame) {
	if frame.IsExtended {
		frame.ID |= unix.CAN_EFF_FLAG
	}
	binary.NativeEndian.PutUint32(wire[:], frame.ID)
	wire[lengthAt] = frame.Length
	copy(wire[dataAt:], frame.Data[:])
	return wire
}

// readFrame passes over the controller's error frames.
func readFrame(socket io.Reader) (can.Frame, error) {
	var wire wireFrame
	for {
		if _, err := io.ReadFull(socket, wire[:]); err != nil {
			return can.Frame{}, err
		}
		if id := binary.NativeEndian.Uint32(wire[:]); id&unix.CAN_ERR_FLAG == 0 {
			return can.Frame{
				ID: id & unix.CAN_EFF_MASK, IsExtended: id&unix.CAN_EFF_FLAG != 0, IsRemote: id&unix.CAN_RTR_FLAG != 0,
				Length: min(wire[lengthAt], can.MaxDataLength), Data: can.Data(wire[dataAt:]),
			}, nil
		}
	}
}
