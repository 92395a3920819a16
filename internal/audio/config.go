package audio

import (
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/modem"
)

// Frame is 20 ms of sound at 8 kHz.
type Frame = modem.Frame

const (
	frameSamples = len(Frame{})
	framePeriod  = 20 * time.Millisecond
	framesPerSec = int(time.Second / framePeriod)

	defaultSelfTestInterval = 5 * time.Minute
)

// Config describes a Loop. Every device is optional.
type Config struct {
	Network     device.Spec // the module's PCM device
	Microphone  device.Spec
	Loudspeaker device.Spec   // may be the microphone's serial port
	Open        device.Opener // device.Open if nil

	// NewModem is called for each call, and again after a panic. If it is
	// nil, calls carry speech alone.
	NewModem func() Modem

	Recordings Recordings // played in place of the tones
	Discreet   bool       // play no prompts

	SelfTestInterval time.Duration // between tests of an idle device; 5 minutes if 0

	// The callbacks must not block, and may be nil. OnHealth gets each part's
	// first result and then every change: an error raises a fault, nil clears it.
	OnEvent  func(Event)
	OnHealth func(Part, error)
}

// Check reports what is wrong with the choice of devices, without touching them.
func (c Config) Check() error {
	var problems []error
	check := func(part Part, err error) {
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", part, err))
		}
	}
	check(PartNetwork, c.Network.Check(device.Duplex))
	check(PartMicrophone, c.Microphone.Check(device.Capture))
	check(PartLoudspeaker, c.Loudspeaker.Check(device.Playback))
	if c.Network.SharesPort(c.Microphone) || c.Network.SharesPort(c.Loudspeaker) {
		check(PartNetwork, errors.New("its serial port cannot also serve the cabin"))
	}
	mic, speaker := c.Microphone, c.Loudspeaker
	if mic.SharesPort(speaker) && (mic.SampleRate() != speaker.SampleRate() || mic.Baud != speaker.Baud) {
		check(PartLoudspeaker, errors.New("it shares the microphone's port, so rate and baud must be the same"))
	}
	return errors.Join(problems...)
}

// Modem is the part of modem.IVS that the loop uses.
type Modem interface {
	Process(in, out *Frame) modem.Event
	Push()
	Send(msd []byte) error
	Stop()
	Transmitting() bool
	Hearing() bool
}

// FrameStream is a call's audio over a packet network. ReadFrame blocks until
// its next 20 ms tick, and fails once the call is over.
type FrameStream interface {
	ReadFrame(*Frame) error
	WriteFrame(*Frame) error
}
