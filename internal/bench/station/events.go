package station

import (
	"cmp"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/ivs"
)

// follow acts on the module's news.
func (p *phone) follow(event ivs.Event) {
	switch e := event.(type) {
	case ivs.Network:
		p.noteRegistration(e.Registered)
	case ivs.Incoming:
		p.ring(e.Call)
	case ivs.Found:
		p.office.Note(rig.Network, "found", "the module already has a call, which is cleared")
		p.bearer.Do(ivs.HangUp(e))
	case ivs.Connected:
		p.connect(e.Call)
	case ivs.Ended:
		p.end(e)
	}
}

func (p *phone) ring(id ivs.CallID) {
	if !p.take(id) {
		p.office.Note(rig.Network, "declined", "a second call is turned away")
		p.bearer.Do(ivs.HangUp{Call: id})
		return
	}
	p.office.Note(rig.Network, "dial", "a call comes in")
	p.bearer.Do(ivs.Answer{Call: id})
}

func (p *phone) connect(id ivs.CallID) {
	c := p.current()
	if c == nil || c.id != id {
		return
	}
	if id.Discovered {
		p.office.Note(rig.Network, "answer", "the PSAP answers")
	} else {
		p.office.Note(rig.Network, "picked-up", "the vehicle answers the call-back")
	}
	far, vacate := p.office.Seat(!id.Discovered)
	c.vacate = vacate
	p.sound.attach(far)
}

func (p *phone) end(ended ivs.Ended) {
	c := p.current()
	if c == nil || c.id != ended.Call {
		return
	}
	if c.vacate != nil {
		p.sound.loop.Detach()
		c.vacate()
	}
	p.mu.Lock()
	p.call = nil
	p.mu.Unlock()
	text := "call ended: " + ended.Cause.String()
	if ended.Cause == ivs.Forbidden {
		text = "not dialled: the SIM or the network lists that as an emergency number"
	}
	p.office.Note(rig.Network, "ended", text)
	close(c.over)
}

func (p *phone) noteRegistration(registered bool) {
	switch {
	case registered == p.registered:
	case registered:
		p.office.Note(rig.Module, "registered", "registered, and waiting for a call")
	default:
		p.office.Note(rig.Module, "deregistered", "not registered")
	}
	p.registered = registered
}

func (p *phone) noteHealth(health cellular.Health) {
	problem := cmp.Or(health.Problem, health.RadioProblem, health.PINProblem, health.AudioProblem)
	if problem != "" && problem != p.problem {
		p.office.Note(rig.Module, "fault", "fault: "+problem)
	}
	p.problem = problem
}
