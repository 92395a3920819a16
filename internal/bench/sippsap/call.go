package sippsap

import (
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/leg"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/rtpio"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/textfile"
)

// lostAfter is how long a call may go without media before the desk frees itself.
const lostAfter = 30 * time.Second

// call is the call in hand.
type call struct {
	*PSAP
	leg       *leg.Leg
	ringing   *sipua.ServerTx // the vehicle's INVITE, until it is answered
	invite    *sipua.Exchange // our call-back, until it is answered
	connected bool
	// settled is true once the vehicle is known to have the dialog. Until then
	// the operator's requests wait in held, or they could overtake the 200.
	settled bool
	held    []func()
	timer   sipua.Timer
}

func (c *call) openLeg(dialog *sipua.Dialog) error {
	options := c.config.Media
	options.Screen = c.openScreen
	session, err := media.Open(c.loop, media.Config{
		Options: options, Network: c.network, Local: c.endpoint.Addr(sipua.UDP).Addr(), Policy: c.policy, KeepFiles: true,
		Emit: func(event media.Event) { c.config.Emit(MediaEvent{event}) },
	})
	if err != nil {
		return err
	}
	c.leg = leg.New(c.loop, c.config.Log, dialog, session, leg.Handlers{
		Info: c.informed, Bye: func() { c.end(ByVehicle) },
		Confirmed: func(tx *sipua.ServerTx) {
			c.follow(tx)
			c.settle()
		},
	})
	c.session.Store(session)
	return nil
}

// follow keeps up with a vehicle that has had to connect anew.
func (c *call) follow(tx *sipua.ServerTx) {
	if tx.Source.Transport == c.vehicle.source.Transport {
		c.vehicle.source = tx.Source
	}
}

func (c *call) settle() {
	held := c.held
	c.settled, c.held = true, nil
	for _, f := range held {
		f()
	}
}

func (c *call) connect(event Connected) {
	c.connected = true
	var audio Audio
	if c.config.Audio != nil {
		audio = c.config.Audio(event)
	}
	c.config.Emit(event) // only now can its hearer act on the call's audio
	speech := c.leg.Media.Speech()
	c.loop.Go(func() { talk(speech, audio) })
	c.watch(time.Now())
}

func talk(speech *rtpio.Speech, audio Audio) {
	var heard, spoken [160]int16
	for speech.ReadFrame(&heard) == nil {
		if clear(spoken[:]); audio != nil {
			audio.Exchange(&heard, &spoken)
		}
		if speech.WriteFrame(&spoken) != nil {
			return
		}
	}
}

func (c *call) watch(since time.Time) {
	c.loop.After(&c.timer, lostAfter, func() {
		if c.leg.Media.LastHeard().After(since) {
			c.watch(time.Now())
		} else {
			c.hangUp(Lost)
		}
	})
}

func (c *call) informed(content body.Body) {
	if content.MSD != nil {
		c.config.Emit(MSDReceived{MSD: content.MSD.Bytes, Resent: true})
	}
	for _, control := range content.Controls {
		for _, ack := range control.Acks {
			for _, result := range ack.Results {
				if result.Success != body.Yes {
					c.config.Emit(ActionRefused{textfile.Printable(string(result.Action)), textfile.Printable(string(result.Reason))})
				}
			}
		}
	}
}

func (c *call) hangUp(reason Ending) {
	switch {
	case c.connected:
		c.leg.Dialog.Bye()
	case c.invite != nil:
		c.invite.Cancel()
	case c.ringing != nil:
		c.ringing.Respond(sip.StatusTemporarilyUnavailable)
	}
	c.end(reason)
}

func (c *call) end(reason Ending) {
	c.timer.Stop()
	c.call = nil
	c.session.Store(nil)
	if c.leg != nil {
		c.leg.Close(media.Closed)
	}
	c.config.Emit(Ended{reason})
}
