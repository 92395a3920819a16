package rig

import (
	"maps"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/ivs"
)

// View is how the world stands, seen from outside the daemon.
type View struct {
	StatusLamp, FaultLamp Lamp
	Ignition              bool
	CabinHears            voice.Sound
	// Calling is true from the set-up, and Answered from the answer, to the end.
	Calling, Answered bool
	Bearer            ivs.Bearer
	OperatorHears     voice.Sound
	Module            module.State
	Channel           channel.Config
	Manner            psap.Manner
}

// View looks at the world.
func (r *Rig) View() View {
	wiring := &r.car.wiring
	view := View{
		StatusLamp: wiring.status.look(), FaultLamp: wiring.fault.look(), Ignition: wiring.Active(ignitionLine),
		CabinHears: r.car.sound(), OperatorHears: voice.Silence,
	}
	r.locked(func() {
		view.Module, view.Channel, view.Manner, view.Calling = r.moduleState, r.channel, r.manner, r.line != nil
	})
	view.Answered = r.atDesk(func(l *line) { view.Bearer, view.OperatorHears = l.bearer, l.hears }) == nil
	return view
}

// Disk returns the files that someone would find on the built-in daemon's disk.
func (r *Rig) Disk() map[string][]byte { return maps.Clone(r.unit.disk.Files()) }
