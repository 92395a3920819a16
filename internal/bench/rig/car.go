package rig

import (
	"io"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/pty"
	"github.com/ecall/ecall/internal/bench/track"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/internal/canbus"
	"github.com/ecall/ecall/internal/power"
	"github.com/ecall/ecall/modem"
)

const frameTime = 20 * time.Millisecond

// car is the vehicle around the daemon. Its occupants talk without a pause.
type car struct {
	rig      *Rig
	wiring   wiring
	bus      canbus.Fake
	battery  *power.Fake
	receiver *track.Receiver
	cabin    device.Fake

	mu      sync.Mutex
	ear     voice.Ear
	hears   voice.Sound
	heardAt time.Time
}

func newCar(r *Rig) *car {
	c := &car{rig: r, battery: power.NewFake()}
	journey := track.DefaultConfig()
	if r.config.Journey != nil {
		journey.Motion = *r.config.Journey
	}
	journey.Clock = func() time.Time { return r.config.Clock.Add(r.Now()) }
	c.receiver = track.New(journey)
	c.cabin.Capture = func(samples []int16) { voice.Speak(voice.Occupant, samples) }
	c.cabin.Play = c.listen
	c.wiring.Set(ignitionLine, true)
	return c
}

func (c *car) start() error {
	r := c.rig
	nmea, err := r.ports.socket(gnssPort, &r.ports.gnss).Plug()
	if err != nil {
		return err
	}
	c.serve(nmea, func() { _ = c.receiver.Run(r.ctx, nmea) }) // it fails only once the port is closed
	if !r.config.External {
		return nil
	}
	port, err := pty.Link(r.ports.path(cabinPort)).Plug()
	if err != nil {
		return err
	}
	c.serve(port, func() { c.speakInto(port) })
	r.running.Go(func() { c.listenTo(port) })
	return nil
}

// serve runs a device on a port that is closed with the rig.
func (c *car) serve(port io.Closer, run func()) {
	c.rig.running.Go(run)
	c.rig.running.Go(func() {
		<-c.rig.ctx.Done()
		port.Close()
	})
}

func (c *car) speakInto(port io.Writer) {
	var frame modem.Frame
	voice.Speak(voice.Occupant, frame[:])
	data := device.AppendBytes(nil, frame[:])
	for range time.Tick(frameTime) {
		if _, err := port.Write(data); err != nil {
			return
		}
	}
}

func (c *car) listenTo(port io.Reader) {
	var data [2 * modem.FrameSamples]byte
	var frame modem.Frame
	for {
		if _, err := io.ReadFull(port, data[:]); err != nil {
			return
		}
		c.listen(device.AppendSamples(frame[:0], data[:]))
	}
}

// A loudspeaker that has had no samples for so long is closed, and silent.
const loudspeakerIdle = 500 * time.Millisecond

func (c *car) listen(samples []int16) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.heardAt) > loudspeakerIdle {
		c.ear, c.hears = voice.Ear{}, voice.Silence
	}
	c.heardAt = time.Now()
	if sound, changed := c.ear.Hear(samples); changed {
		c.hears = sound
		c.rig.note(Cabin, "hears", "the occupants hear "+inWords(sound), Fields{"sound": string(sound)})
	}
}

func (c *car) sound() voice.Sound {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.heardAt) > loudspeakerIdle {
		return voice.Silence
	}
	return c.hears
}
