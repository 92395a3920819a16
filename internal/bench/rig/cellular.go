package rig

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/ivs"
)

// psapNumber is what the PSAP calls back from.
const psapNumber = "+15555550112"

// reception is what the network does with a call. The zero value answers it.
type reception struct {
	reject module.Cause
	ring   bool // for ever
}

func (r *Rig) startModule() (err error) {
	config := module.Config{
		Personality: r.config.Personality, Network: exchange{r}, Tables: r.config.Tables,
		AT: r.ports.socket(atPort, &r.ports.at), PCM: r.ports.socket(pcmPort, &r.ports.pcm),
		Observer: module.Observer{
			Command: func(line string) { r.note(AT, "command", "> "+line, Fields{"line": line}) },
			Reply:   func(line string) { r.note(AT, "reply", "< "+line, Fields{"line": line}) },
			Changed: r.moduleChanged,
		},
	}
	if r.config.Wideband {
		config.Rate = 16000
	}
	if r.module, err = module.New(config); err == nil {
		r.running.Go(func() { r.module.Run(r.ctx) })
	}
	return err
}

func (r *Rig) moduleChanged(now module.State) {
	var was module.State
	r.locked(func() { was, r.moduleState = r.moduleState, now })
	switch {
	case now.Registered && !was.Registered:
		r.note(Module, "registered", "registered", nil)
	case was.Registered && !now.Registered:
		r.note(Module, "deregistered", "not registered", nil)
	}
	if now.Reboots > was.Reboots {
		r.note(Module, "rebooted", "reboots", nil)
	}
	if now.HostResets > was.HostResets {
		r.note(Module, "reset", "reset, or its radio stopped, by the host", nil)
	}
	if now.EmergencyDials > was.EmergencyDials {
		r.note(Module, "emergency-dial", "asked for an emergency call", nil)
	}
}

// exchange is the network behind the module.
type exchange struct{ *Rig }

func (x exchange) Setup(call *module.Call) {
	x.noteSetup(call.Setup)
	l := &line{bearer: ivs.Circuit, call: call}
	x.mu.Lock()
	x.line = l
	reception, delay := x.reception, x.answerAfter
	x.mu.Unlock()
	if reception.reject != 0 {
		x.after(delay, func() { call.Reject(reception.reject) })
		return
	}
	call.Alert()
	if !reception.ring {
		x.after(delay, func() { x.answer(l) })
	}
}

func (r *Rig) answer(l *line) {
	if r.currentLine() != l {
		return
	}
	r.tapped.Store(l)
	r.note(Network, "answer", "the PSAP answers", nil)
	l.call.Answer(r.connect(l, false))
}

func (r *Rig) noteSetup(setup module.Setup) {
	flag, text := "none", "ordinary call to "+setup.Number
	services := ivs.Services(setup.Category).String()
	switch {
	case setup.Category&module.CategoryAutomatic != 0:
		flag, text = "automatic", "emergency call, flagged automatic (AIeC)"
	case setup.Category&module.CategoryManual != 0:
		flag, text = "manual", "emergency call, flagged manual (MIeC)"
	case setup.Emergency:
		text = "emergency call to " + cmp.Or(services, setup.Number)
	}
	if setup.Withheld {
		text += ", identity withheld"
	}
	r.note(Network, "dial", text, Fields{
		"emergency": YesNo(setup.Emergency), "flag": flag, "services": services, "number": setup.Number, "withheld": YesNo(setup.Withheld),
	})
}

func (x exchange) Answered(*module.Call) {
	x.note(Network, "picked-up", "the vehicle answers the call-back", nil)
}

func (x exchange) Ended(call *module.Call, ending module.Ending) {
	x.locked(func() {
		if x.line != nil && x.line.call == call {
			x.line = nil
		}
	})
	by, text := "network", fmt.Sprintf("call cleared with cause %d", ending.Cause)
	switch {
	case ending.ByHost:
		by, text = "vehicle", "the vehicle hangs up"
	case ending.Cause == 0:
		text = "call lost"
	}
	x.note(Network, "ended", text, Fields{"by": by, "cause": strconv.Itoa(int(ending.Cause))})
}

// callBack rings the module. Any call that is up stays the one that steps act on.
func (r *Rig) callBack() {
	r.note(Network, "ring", "the PSAP calls back", nil)
	l := &line{bearer: ivs.Circuit}
	far := r.connect(l, true)
	r.locked(func() { // Ring only leaves a note, and Ended must find the call
		l.call = r.module.Ring(psapNumber, far)
		r.line = cmp.Or(r.line, l)
	})
}
