package daemon

import (
	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// taggedCall is the call that the audio loop is attached to.
type taggedCall struct {
	tag audio.Tag
	id  ivs.CallID
}

func (d *Daemon) newAudio() *audio.Loop {
	config, devices := d.plan.audio, d.options.Devices
	config.Open = devices.Audio
	config.OnEvent = func(e audio.Event) { d.inbox.post(func() { d.hearModem(e) }) }
	config.OnHealth = func(part audio.Part, err error) { d.health(audioPart(part))(err) }
	if tables := d.plan.tables; tables != nil {
		config.NewModem = func() audio.Modem {
			var made audio.Modem = modem.NewIVS(tables, modem.IVSConfig{ThreeStartLock: d.plan.file.Modem.ThreeStartLock})
			if devices.Modem != nil {
				made = devices.Modem(made)
			}
			return made
		}
	}
	return audio.NewLoop(config)
}

// actOnAudio reports whether the action was one for the audio loop.
func (d *Daemon) actOnAudio(action ivs.Action) bool {
	switch a := action.(type) {
	case ivs.OpenAudio:
		d.attach(a.Call)
	case ivs.CloseAudio:
		d.audio.Detach()
	case ivs.Speech:
		d.audio.Speech(a.On)
	case ivs.Initiate:
		if a.Via == ivs.InBand {
			d.audio.Push()
		}
		return a.Via == ivs.InBand
	case ivs.SendMSD:
		if a.Via == ivs.InBand && a.MSD != nil {
			d.audio.Send(a.MSD)
		}
		return a.Via == ivs.InBand
	case ivs.StopSending:
		if a.Via == ivs.InBand {
			d.audio.StopModem()
		}
		return a.Via == ivs.InBand
	default:
		return false
	}
	return true
}

func (d *Daemon) attach(call ivs.CallID) {
	d.audioCall = taggedCall{d.audioCall.tag + 1, call}
	if call.Bearer == ivs.Circuit {
		d.audio.Attach(d.audioCall.tag, nil)
	} else if stream := d.packet.speech(call); stream != nil { // or else its end is on the way
		d.audio.Attach(d.audioCall.tag, stream)
	}
}

func (d *Daemon) hearModem(e audio.Event) {
	if e.Tag != d.audioCall.tag {
		return
	}
	call := d.audioCall.id
	switch e.Kind {
	case audio.MSDRequested:
		d.handle(ivs.MSDRequested{Call: call, Via: ivs.InBand})
	case audio.LinkACK:
		d.handle(ivs.MSDReceived{Call: call, Via: ivs.InBand})
	case audio.HigherLayerACK:
		d.handle(ivs.Acknowledged{Call: call, Via: ivs.InBand, Value: ivs.Ack(e.Value)})
	case audio.TransferFailed:
		d.handle(ivs.TransportFailed{Call: call, Via: ivs.InBand})
	}
}
