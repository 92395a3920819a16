package audio

import (
	"context"
	"slices"
)

func (l *Loop) command(do func(context.Context)) {
	l.mu.Lock()
	l.commands = append(l.commands, do)
	l.mu.Unlock()
	signal(l.wake)
}

// Attach starts the audio of a connected call, with a new modem, in place of
// any other. A nil stream means Config.Network, if there is one. Speech stays
// as it was set.
func (l *Loop) Attach(tag Tag, stream FrameStream) {
	l.command(func(ctx context.Context) {
		l.dropCall()
		l.tag = tag
		if stream == nil && l.network == nil {
			return
		}
		l.modemRetest.Stop()
		l.cabin.spoken.reset()
		c := newCall(l.newModem(l.emit), l.cabin)
		l.call = c
		if stream == nil {
			l.network.assign(c.link.flows)
			c.release = func() { l.network.assign(nil) }
			return
		}
		ctx, c.release = context.WithCancel(ctx)
		l.workers.Go(func() { c.link.readFrom(ctx, stream) })
		l.workers.Go(func() { c.link.writeTo(ctx, stream) })
	})
}

// Detach ends the call's audio, and turns speech off. Prompts play on.
func (l *Loop) Detach() {
	l.command(func(context.Context) {
		l.dropCall()
		l.speech = false
	})
}

// Speech joins the microphone and loudspeaker to the call, or parts them from it.
func (l *Loop) Speech(on bool) { l.command(func(context.Context) { l.speech = on }) }

// Push asks the PSAP to request the MSD.
func (l *Loop) Push() {
	l.transmit(func(m Modem) error {
		m.Push()
		return nil
	})
}

// Send transmits a copy of msd until it is acknowledged or StopModem is called.
func (l *Loop) Send(msd []byte) {
	msd = slices.Clone(msd)
	l.transmit(func(m Modem) error { return m.Send(msd) })
}

// StopModem ends any transmission. The modem goes on listening.
func (l *Loop) StopModem() {
	l.command(func(context.Context) {
		if l.call != nil {
			l.call.modem.stop()
		}
	})
}

// Announce plays a prompt, with or without a call.
func (l *Loop) Announce(prompt Prompt) {
	l.command(func(context.Context) { l.cabin.prompts.announce(prompt) })
}

func (l *Loop) transmit(start func(Modem) error) {
	l.command(func(context.Context) {
		if l.call == nil {
			l.emit(Event{Kind: TransferFailed, Err: errNoModem})
			return
		}
		l.call.modem.begin(start)
	})
}

func (l *Loop) emit(event Event) {
	event.Tag = l.tag
	l.config.OnEvent(event)
}

func (l *Loop) dropCall() {
	if l.call == nil {
		return
	}
	l.call.release()
	l.call.standby.Stop()
	l.call = nil
	l.planModemRetest()
}
