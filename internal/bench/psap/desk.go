// Package psap is the bench's answering point for one call's audio: the in-band
// modem, and an operator who talks whenever the modem leaves the line free.
package psap

import (
	"sync"
	"time"

	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/modem"
)

const frameTime = time.Second * modem.FrameSamples / modem.SampleRate

// Config describes a desk. The callbacks are all needed, and are called from
// Exchange; they must not call the desk.
type Config struct {
	Tables *modem.Tables
	Manner Manner
	// TalkAtOnce is for a call with no MSD phase to wait for.
	TalkAtOnce bool

	// MSD gets each MSD with its padding, and the time since the answer.
	MSD func(data []byte, age time.Duration)
	// Modem gets every other event of the modem.
	Modem func(event modem.Event)
	// Sending gets each message as it begins.
	Sending func(message modem.Message, value uint8)
	// Hears gets each change in what the operator hears.
	Hears func(sound voice.Sound)
}

// Desk is the far end of one call. Its methods are safe from any goroutine.
type Desk struct {
	config Config

	mu      sync.Mutex
	modem   *modem.PSAP
	ear     voice.Ear
	age     time.Duration
	asking  time.Duration // how long the present request has lasted
	talking bool
}

// New returns the desk of a call that has just been answered.
func New(config Config) *Desk {
	return &Desk{config: config, modem: modem.NewPSAP(config.Tables, config.Manner.modemConfig()), talking: config.TalkAtOnce}
}

// Request asks for the MSD.
func (d *Desk) Request() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.modem.Request()
}

// Acknowledge sends a higher-layer ACK.
func (d *Desk) Acknowledge(value uint8) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.modem.Acknowledge(value)
}

// Exchange takes 20 ms of the uplink and gives 20 ms of the downlink.
func (d *Desk) Exchange(heard, spoken *modem.Frame) {
	d.mu.Lock()
	defer d.mu.Unlock()
	manner := d.config.Manner
	if sound, changed := d.ear.Hear(heard[:]); changed {
		d.config.Hears(sound)
	}
	if manner.asksAt(d.age) && !d.config.TalkAtOnce {
		d.modem.Request()
	}
	d.age += frameTime
	if manner == Deaf || manner == Endless {
		heard = new(modem.Frame)
	}
	d.follow(d.modem.Process(heard, spoken))
	if message, value := d.modem.Began(); message != modem.NoMessage {
		d.config.Sending(message, value)
	}

	if !d.modem.Transmitting() {
		d.asking = 0
		if d.talking || d.age > operatorAfter {
			voice.Speak(voice.Operator, spoken[:])
		}
	} else if d.asking += frameTime; d.asking > longestReception && manner != Endless {
		d.modem.Stop()
	}
}

func (d *Desk) follow(event modem.Event) {
	switch event.Kind {
	case modem.EventNone:
	case modem.EventMSD:
		data := d.modem.MSD()
		d.talking, d.asking = true, 0
		d.config.MSD(data[:], d.age)
	case modem.EventUnanswered:
		if d.config.Manner == Endless {
			d.modem.Request()
		}
	default:
		d.config.Modem(event)
	}
}
