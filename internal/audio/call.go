package audio

import "errors"

// maxUnmutedTransfer bounds a transmission that goes on though speech is
// wanted. It is above T7, so that the call rules normally stop the modem first.
const maxUnmutedTransfer = 25 * framesPerSec

var errEndlessTransfer = errors.New("the transfer was stopped to let speech through")

// call joins one call's network audio to the modem and the cabin.
type call struct {
	link    link
	standby *standbyClock
	modem   *guardedModem
	cabin   *cabin
	release func() // lets go of the network stream

	gate screechGate
	// uplink keeps a late backlog from being answered twice, once by the
	// standby clock and once on arrival. It leaves 1% for the network's clock.
	uplink  pacer
	overrun int // frames transmitted while speech was wanted

	in, out Frame
}

func newCall(m *guardedModem, c *cabin) *call {
	return &call{
		link: newLink(), standby: newStandbyClock(), modem: m, cabin: c,
		uplink: pacer{period: framePeriod * 99 / 100, slack: stallAfter}.withCredit(),
	}
}

// step turns the downlink frame in c.in into one frame each for the loudspeaker and the uplink.
func (c *call) step(speech bool) {
	transmitting, hearing := c.modem.process(&c.in, &c.out)

	if c.gate.mutes(&c.in, hearing, speech) || transmitting || !speech {
		// The signal began before it was recognised, and that much is still waiting to be played.
		c.cabin.heard.silence()
		clear(c.in[:])
	}
	c.cabin.heard.push(&c.in)

	if transmitting || c.uplink.untilDue() == 0 {
		c.uplink.take()
		c.transmit(transmitting, speech)
	}

	if !transmitting || !speech {
		c.overrun = 0
	} else if c.overrun++; c.overrun > maxUnmutedTransfer {
		c.modem.stop()
		c.modem.fail(errEndlessTransfer)
	}
}

// transmit sends the modem's frame, the microphone's or silence, and never a mixture.
func (c *call) transmit(transmitting, speech bool) {
	var spoken Frame
	c.cabin.spoken.pull(&spoken)
	switch {
	case transmitting:
		c.link.send(&c.out, modemLife)
	case speech:
		c.link.send(&spoken, speechLife)
	default:
		c.link.send(&Frame{}, speechLife)
	}
}
