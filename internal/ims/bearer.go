// Package ims places eCalls over SIP (NG-eCall, RFC 8147). It is the
// [ivs.Packet] bearer: it takes the call rules' actions and reports events.
package ims

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// Bearer is the vehicle's SIP user agent. Its methods may be called from any
// goroutine, and only Run blocks.
type Bearer struct {
	config  Config
	loop    *sipua.Loop
	current atomic.Pointer[currentCall]

	// The rest belongs to the loop.
	settings     settings
	endpoint     *sipua.Endpoint // nil until the sockets are open
	path         path
	calls        map[ivs.CallID]*call
	incoming     uint32
	standby      ivs.Standby
	registration registration
	keepAlive    sipua.Timer
	// contactLost is true from the loss of a TLS connection until the proxy has
	// been told of the next.
	contactLost bool

	socketFault, registrationFault error
	health                         string
}

// currentCall is the latest call that has media.
type currentCall struct {
	id    ivs.CallID
	media *media.Session
}

// Stream is a call's speech, in 20 ms frames at 8 kHz. ReadFrame keeps time,
// and both fail once the call is over.
type Stream interface {
	ReadFrame(*[160]int16) error
	WriteFrame(*[160]int16) error
}

// New returns a bearer that does nothing until it runs.
func New(config Config) *Bearer {
	config = config.withDefaults()
	return &Bearer{config: config, loop: sipua.NewLoop(config.Log), calls: map[ivs.CallID]*call{}}
}

// Run serves calls until ctx ends, and then clears any that is up. A bad
// configuration or a missing network is reported through Health and
// [ivs.Ready]; the network is tried again until it is there.
func (b *Bearer) Run(ctx context.Context) {
	var err error
	if b.settings, err = b.config.check(); err != nil {
		b.notReady(err)
	} else {
		b.loop.Go(func() { b.followNetwork(ctx) })
	}
	b.loop.Run(ctx, b.stop)
}

// stop reports no end of a call: to the call rules it is as a loss of power,
// after which they resume.
func (b *Bearer) stop() {
	b.config.Emit = func(ivs.Event) {}
	for _, c := range b.calls {
		c.hangUp(ivs.Released)
	}
	b.closeSockets()
}

// Do queues an action. Those for another bearer's calls are ignored.
func (b *Bearer) Do(action ivs.Action) { b.loop.Post(func() { b.do(action) }) }

func (b *Bearer) do(action ivs.Action) {
	on := func(id ivs.CallID, f func(*call)) {
		if c := b.calls[id]; c != nil {
			f(c)
		}
	}
	switch action := action.(type) {
	case ivs.Dial:
		if action.Call.Bearer == ivs.Packet && b.calls[action.Call] == nil {
			b.dial(action)
		}
	case ivs.Answer:
		on(action.Call, (*call).answer)
	case ivs.HangUp:
		on(action.Call, func(c *call) { c.hangUp(ivs.Released) })
	case ivs.SendMSD:
		if action.Via == ivs.Signalling {
			on(action.Call, func(c *call) { c.sendMSD(action.MSD) })
		}
	case ivs.StopSending:
		if action.Via == ivs.Signalling {
			on(action.Call, func(c *call) { c.transfer++ })
		}
	case ivs.Standby:
		b.standby = action
		b.rest()
	}
}

// Speech returns the audio of a call that is [ivs.Connected], or nil if that
// call is over.
func (b *Bearer) Speech(id ivs.CallID) Stream {
	if current := b.current.Load(); current != nil && current.id == id {
		return current.media.Speech()
	}
	return nil
}

// Media returns the controls of the present call's media. Without a call they
// fail with [media.ErrNoCall].
func (b *Bearer) Media() media.Controls {
	if current := b.current.Load(); current != nil {
		return current.media.Controls()
	}
	return media.Controls{}
}

func (b *Bearer) reportHealth() {
	fault := errors.Join(b.socketFault, b.registrationFault)
	if text := fmt.Sprint(fault); text != b.health {
		b.health = text
		b.config.Health(fault)
	}
}
