package rig

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

var errNoCall = errors.New("no call is up")

// line is one call from the network's side: the voice channel, and the PSAP's
// desk behind it.
type line struct {
	bearer ivs.Bearer
	call   *module.Call // of a cellular call
	// bySIP is true if the PSAP asks for the MSD by SIP and not in-band.
	bySIP bool

	mu      sync.Mutex
	desk    *psap.Desk // nil until the answer
	channel *channel.Channel
	hears   voice.Sound
}

func (r *Rig) currentLine() (l *line) {
	r.locked(func() { l = r.line })
	return l
}

// connect seats an operator, and returns the call's far end.
func (r *Rig) connect(l *line, talkAtOnce bool) channel.Party {
	r.mu.Lock()
	manner, path := r.manner, r.channel
	r.mu.Unlock()
	if l.bearer == ivs.Packet {
		path = channel.Config{} // RTP brings its own codec and delay
	}
	desk := psap.New(r.deskConfig(l, manner, talkAtOnce))
	var uplink modem.Frame
	voicePath, _ := channel.New(path, channel.PartyFunc(func(heard, spoken *modem.Frame) { // validated when it was set
		uplink = *heard
		desk.Exchange(heard, spoken)
	}))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.desk, l.channel, l.hears = desk, voicePath, voice.Silence
	begun := false
	return channel.PartyFunc(func(heard, spoken *modem.Frame) {
		l.mu.Lock()
		defer l.mu.Unlock()
		voicePath.Exchange(heard, spoken)
		if !begun {
			begun = true
			r.tapped.Store(l)
		}
		if r.config.Tap != nil && r.tapped.Load() == l {
			r.config.Tap(r.Now(), &uplink, spoken)
		}
	})
}

func (r *Rig) deskConfig(l *line, manner psap.Manner, talkAtOnce bool) psap.Config {
	return psap.Config{
		Tables: r.config.Tables, Manner: manner, TalkAtOnce: talkAtOnce,
		MSD: func(data []byte, age time.Duration) { r.noteMSD(data, ivs.InBand, age) },
		Modem: func(event modem.Event) {
			r.note(Modem, slug(event.Kind.String()), modemEventInWords(event), Fields{"mode": event.Mode.String()})
		},
		Sending: func(message modem.Message, value uint8) {
			text := "the PSAP sends " + strings.ToUpper(message.String())
			if message == modem.MessageHigherLayerACK {
				text = fmt.Sprintf("the PSAP sends the higher-layer ACK, value %d", value)
			}
			r.note(Modem, "sends", text, Fields{"message": slug(message.String()), "value": strconv.Itoa(int(value))})
		},
		Hears: func(sound voice.Sound) { // within Exchange, which holds l.mu
			l.hears = sound
			r.note(PSAP, "hears", "the operator hears "+inWords(sound), Fields{"sound": string(sound)})
		},
	}
}

// atDesk acts on the call that is up, once it is answered.
func (r *Rig) atDesk(do func(l *line)) error {
	l := r.currentLine()
	if l == nil {
		return errNoCall
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.desk == nil {
		return errNoCall
	}
	do(l)
	return nil
}

func inWords(sound voice.Sound) string {
	switch sound {
	case voice.Silence:
		return "silence"
	case voice.Occupant:
		return "the occupants"
	case voice.Prompt:
		return "a progress tone"
	default:
		return "the " + string(sound)
	}
}

func modemEventInWords(event modem.Event) string {
	switch event.Kind {
	case modem.EventSend:
		return "the PSAP hears SEND, the initiation signal"
	case modem.EventSync:
		return fmt.Sprintf("the PSAP finds the MSD's sync frame, %s mode", event.Mode)
	default:
		return "the PSAP's modem reports " + event.Kind.String()
	}
}
