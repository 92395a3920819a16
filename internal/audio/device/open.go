package device

import (
	"errors"
	"fmt"
	"io"

	"github.com/ecall/ecall/internal/serial"
)

// Direction says which way samples flow, as seen from the host.
type Direction uint8

// The directions.
const (
	Capture Direction = 1 << iota
	Playback
	Duplex = Capture | Playback
)

// Opener opens a device. Closing the stream must wake its Read and Write.
type Opener func(Spec, Direction) (io.ReadWriteCloser, error)

// Check reports whether this build could use the device in that direction. It
// does not touch the device.
func (s Spec) Check(direction Direction) error {
	const bitsPerSample = 20 // two bytes, each with a start and a stop bit
	switch {
	case s.Kind == Oto && direction != Playback:
		return errors.New("oto only plays, so it can only be the loudspeaker")
	case s.Kind == Oto && !otoBuilt:
		return errNoOto
	case s.Baud != 0 && s.Baud < s.SampleRate()*bitsPerSample:
		return fmt.Errorf("%d baud is too slow for %d samples a second, which need %d", s.Baud, s.SampleRate(), s.SampleRate()*bitsPerSample)
	}
	return nil
}

var errNoOto = errors.New(`this build has no oto: build with cgo and "-tags oto", or use "alsa:DEVICE"`)

// Open is the Opener of real devices.
func Open(spec Spec, direction Direction) (io.ReadWriteCloser, error) {
	if err := spec.Check(direction); err != nil {
		return nil, err
	}
	switch spec.Kind {
	case Serial:
		port, err := serial.OpenPCM(spec.Name, spec.Baud)
		if err != nil {
			return nil, err
		}
		return port, nil
	case ALSA:
		return openALSA(spec, direction)
	case Oto:
		return openOto(spec.SampleRate())
	default:
		return nil, errors.New("no audio device is named")
	}
}
