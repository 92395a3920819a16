package audio

import (
	"context"

	"github.com/ecall/ecall/internal/audio/device"
)

// cabin is the microphone and the loudspeaker. Each runs on its own clock and
// meets the call only in an elastic buffer, so neither can hold the call up.
type cabin struct {
	microphone, loudspeaker *port // nil if absent; the same if they share a serial port
	spoken, heard           elastic
	prompts                 *promptPlayer
	recording, playing      bool
}

func newCabin(config *Config, h *health) *cabin {
	c := &cabin{prompts: newPromptPlayer(config)}
	c.spoken.reserve, c.heard.reserve = microphoneReserve, loudspeakerReserve
	newPort := func(spec device.Spec, direction device.Direction, capture, play Part, d duty) *port {
		if spec.Kind == device.None {
			return nil
		}
		return &port{spec: spec, direction: direction, capturePart: capture, playPart: play, test: d, config: config, health: h}
	}
	if config.Microphone.SharesPort(config.Loudspeaker) {
		c.microphone = newPort(config.Microphone, device.Duplex, PartMicrophone, PartLoudspeaker, c.duplexFlows)
		c.loudspeaker = c.microphone
		return c
	}
	c.microphone = newPort(config.Microphone, device.Capture, PartMicrophone, PartMicrophone, c.microphoneFlows)
	c.loudspeaker = newPort(config.Loudspeaker, device.Playback, PartLoudspeaker, PartLoudspeaker, c.loudspeakerFlows)
	return c
}

// demand opens the devices that are needed, and closes the others.
func (c *cabin) demand(inCall bool) {
	if c.microphone != c.loudspeaker {
		switchPort(c.microphone, &c.recording, inCall)
	}
	switchPort(c.loudspeaker, &c.playing, inCall || c.prompts.active())
}

// switchPort relies on a cabin device being tested by doing its ordinary duty.
func switchPort(p *port, on *bool, wanted bool) {
	if p == nil || *on == wanted {
		return
	}
	if *on = wanted; wanted {
		p.assign(p.test)
	} else {
		p.assign(nil)
	}
}

func (c *cabin) microphoneFlows() flows {
	return flows{sink: func(_ context.Context, frame *Frame) { c.spoken.push(frame) }}
}

// loudspeakerFlows follows a sound card's clock through its blocking writes,
// allowing it 0.3% of haste. A lone serial port shows no clock, and gets the host's.
func (c *cabin) loudspeakerFlows() flows {
	pace := pacer{period: framePeriod, slack: 3 * framePeriod}
	if c.loudspeaker.spec.Kind != device.Serial {
		pace.period -= framePeriod * 3 / 1000
		pace = pace.withCredit()
	}
	return flows{source: c.sound(pace.wait)}
}

// duplexFlows plays a frame for each one captured, since one clock drives both.
func (c *cabin) duplexFlows() flows {
	captured := make(chan struct{}, stallAfter/framePeriod)
	standby := newStandbyClock()
	return flows{
		sink: func(_ context.Context, frame *Frame) {
			c.spoken.push(frame)
			signal(captured)
		},
		source: c.sound(func(ctx context.Context) bool {
			select {
			case <-captured:
				standby.fed()
			case <-standby.C:
				standby.ticked()
			case <-ctx.Done():
			}
			return ctx.Err() == nil
		}),
	}
}

// sound is a source of speech with prompts mixed in, a frame each time that due returns.
func (c *cabin) sound(due func(context.Context) bool) func(context.Context, *Frame) bool {
	c.heard.reset()
	return func(ctx context.Context, frame *Frame) bool {
		if !due(ctx) {
			return false
		}
		c.heard.pull(frame)
		c.prompts.mix(frame)
		return true
	}
}
