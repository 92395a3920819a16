package station

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/ivs"
)

// hangUpWait is how long a station that is closing waits for its call to clear.
const hangUpWait = 3 * time.Second

// Module describes the station's cellular module.
type Module struct {
	OpenAT  func() (io.ReadWriteCloser, error)
	Profile profile.Profile
	PIN     sim.PIN
	// Audio is the module's PCM, at the profile's rate unless it names one.
	Audio device.Spec
	// OpenAudio opens real devices by default.
	OpenAudio device.Opener
	// CallBack is the unit's number. What a caller presents is never dialled.
	CallBack ivs.Number
}

// phone answers and places the calls of a module, one at a time.
type phone struct {
	config  Module
	office  rig.Office
	bearer  *cellular.Bearer
	sound   *sound
	stop    context.CancelFunc
	running sync.WaitGroup

	// These belong to the bearer's goroutine.
	registered bool
	problem    string

	mu    sync.Mutex
	call  *call
	dials uint32
}

type call struct {
	id     ivs.CallID
	vacate func() // nil until the answer
	over   chan struct{}
}

func startPhone(config Module, office rig.Office) *phone {
	config.Audio.Rate = cmp.Or(config.Audio.Rate, config.Profile.Audio.Rate.Hz)
	p := &phone{config: config, office: office, sound: newSound(config, office)}
	p.bearer = cellular.New(cellular.Config{
		Live: false, Open: config.OpenAT, Profile: config.Profile, PIN: config.PIN,
		Emit: p.follow, Health: p.noteHealth, Trace: p.noteLine,
	})
	p.bearer.Do(ivs.Standby{Register: true, CallBack: true}) // so that no ring is missed
	ctx, stop := context.WithCancel(context.Background())
	p.stop = stop
	p.running.Go(func() { p.bearer.Run(ctx) })
	p.running.Go(func() { p.sound.loop.Run(ctx) })
	return p
}

// close clears the call itself, as the bearer would leave it up.
func (p *phone) close() {
	if c := p.current(); c != nil {
		p.bearer.Do(ivs.HangUp{Call: c.id})
		select {
		case <-c.over:
		case <-time.After(hangUpWait):
		}
	}
	p.stop()
	p.running.Wait()
}

func (p *phone) current() *call {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.call
}

// take makes a call the one in hand, unless there is one.
func (p *phone) take(id ivs.CallID) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.call != nil {
		return false
	}
	p.call = &call{id: id, over: make(chan struct{})}
	return true
}

func (p *phone) hangUp(c *call) {
	p.office.Note(rig.PSAP, "release", "the operator hangs up")
	p.bearer.Do(ivs.HangUp{Call: c.id})
}

// callBack leaves the bearer's own guard to know the SIM's and the network's emergency numbers.
func (p *phone) callBack(number ivs.Number) error {
	if err := CheckCallBack(number); err != nil {
		return err
	}
	p.mu.Lock()
	p.dials++
	id := ivs.CallID{Bearer: ivs.Circuit, Serial: p.dials}
	p.mu.Unlock()
	if p.office.View().Calling || !p.take(id) {
		return errors.New("a call is in hand")
	}
	p.office.Note(rig.Network, "ring", "the PSAP calls back")
	p.bearer.Do(ivs.Dial{Call: id, Kind: ivs.Ordinary, Number: number})
	return nil
}

// CheckCallBack refuses a number that could reach an emergency centre.
func CheckCallBack(number ivs.Number) error {
	if number.MayBeEmergency(nil) {
		return errors.New(string(number) + " may be an emergency number, and this PSAP dials none")
	}
	return nil
}

func (p *phone) noteLine(direction at.Direction, line string) {
	name := "reply"
	if direction == at.Sent {
		name = "command"
	}
	p.office.Note(rig.AT, name, string(direction)+" "+line)
}
