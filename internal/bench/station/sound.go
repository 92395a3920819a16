package station

import (
	"sync/atomic"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
)

// sound joins the module's PCM to the desk. It borrows the daemon's audio loop,
// which frames, resamples and reopens the device, and rides out its stalls.
type sound struct {
	loop *audio.Loop
	desk atomic.Pointer[deskAsModem]
}

func newSound(config Module, office rig.Office) *sound {
	s := &sound{}
	s.loop = audio.NewLoop(audio.Config{
		Network: config.Audio, Open: config.OpenAudio,
		NewModem: func() audio.Modem { return s.desk.Load() },
		OnHealth: func(_ audio.Part, err error) {
			if err != nil {
				office.Note(rig.Module, "fault", "audio fault: "+err.Error())
			}
		},
	})
	return s
}

func (s *sound) attach(far channel.Party) {
	s.desk.Store(&deskAsModem{far})
	s.loop.Attach(0, nil)
}

// deskAsModem is a modem that always transmits, so that the loop sends all that
// the desk says.
type deskAsModem struct{ far channel.Party }

func (d *deskAsModem) Process(in, out *modem.Frame) modem.Event {
	clear(out[:])
	d.far.Exchange(in, out)
	return modem.Event{}
}

func (*deskAsModem) Transmitting() bool { return true }
func (*deskAsModem) Hearing() bool      { return false }
func (*deskAsModem) Push()              {}
func (*deskAsModem) Send([]byte) error  { return nil }
func (*deskAsModem) Stop()              {}
