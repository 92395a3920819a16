package modem

import "fmt"

// UplinkSignal returns a sync frame and the first so many redundancy versions
// of an MSD, as the IVS sends them.
func UplinkSignal(t *Tables, msd []byte, mode Mode, versions int) ([]int16, error) {
	if mode > Robust {
		return nil, fmt.Errorf("modem: unknown mode %d", mode)
	}
	if versions < 0 || versions > Versions {
		return nil, fmt.Errorf("modem: %d redundancy versions asked for, and there are %d", versions, Versions)
	}
	var coded codedBuffer
	if err := t.encode(&coded, msd); err != nil {
		return nil, err
	}
	signal := make([]int16, mode.frames(versions)*FrameSamples)
	for frame := range mode.frames(versions) {
		t.uplinkFrame((*Frame)(signal[frame*FrameSamples:]), &coded, mode, frame)
	}
	return signal, nil
}

// ControlSignal returns one 400 ms control message. Only a higher-layer ACK
// has a value, from 0 to 15.
func ControlSignal(t *Tables, message Message, value uint8) ([]int16, error) {
	if message < MessageStart || message > MessageHigherLayerACK {
		return nil, fmt.Errorf("modem: %v is not a control message", message)
	}
	if value > 15 {
		return nil, fmt.Errorf("modem: the value %d does not fit in four bits", value)
	}
	signal := make([]int16, messageSamples)
	for at := 0; at < messageSamples; at += FrameSamples {
		t.controlFrame((*Frame)(signal[at:]), control{message, value}, at)
	}
	return signal, nil
}

// frames is the length of a transmission of so many versions.
func (m Mode) frames(versions int) int {
	return syncSamples/FrameSamples + versions*formats[m].versionFrames
}

// uplinkFrame draws the given frame of a transmission.
func (t *Tables) uplinkFrame(out *Frame, coded *codedBuffer, mode Mode, frame int) {
	if frame < mode.frames(0) {
		copy(out[:], t.uplinkSync[mode][frame*FrameSamples:])
		return
	}
	format := &formats[mode]
	frame -= mode.frames(0)
	first := frame / format.versionFrames * versionSymbols
	for part, symbols := range partSymbols {
		at := (frame%format.versionFrames - format.partAt[part]) * FrameSamples
		inFragment := at - symbols*format.symbolSamples
		switch {
		case at >= 0 && inFragment < 0:
			for i := 0; i < FrameSamples; i += format.symbolSamples {
				copy(out[i:], t.symbols[mode][t.symbol(coded, first+(at+i)/format.symbolSamples)])
			}
			return
		case inFragment >= 0 && inFragment < len(t.fragment):
			copy(out[:], t.fragment[inFragment:])
			return
		}
		first += symbols
	}
	*out = Frame{}
}

// A control is one control message.
type control struct {
	message Message
	value   uint8
}

// controlFrame draws the frame that begins at the given sample of a message.
func (t *Tables) controlFrame(out *Frame, c control, at int) {
	*out = Frame{}
	higher := c.message == MessageHigherLayerACK
	field := func(word uint8, from int) {
		if offset := at - syncSamples - from; offset >= 0 && offset < fieldSamples {
			copy(out[:], t.fields[word][offset:])
		}
	}
	switch {
	case at < syncSamples && higher:
		for i := range out {
			out[i] = saturate(-int(t.controlSync[at+i]))
		}
	case at < syncSamples:
		copy(out[:], t.controlSync[at:])
	case higher:
		sent := t.inFieldOrder(c.value)
		field(sent>>2, firstFieldAt)
		field(sent&3, secondFieldAt)
	default:
		field(uint8(c.message-MessageStart), linkFieldAt)
	}
}

// inFieldOrder turns a higher-layer ACK's value into the order in which its
// halves are sent, and back.
func (t *Tables) inFieldOrder(value uint8) uint8 {
	if t.data.Conventions.ACKLowBitsFirst {
		return value&3<<2 | value>>2
	}
	return value
}
