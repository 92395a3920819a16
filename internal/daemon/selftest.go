package daemon

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// The GPIO lines and the cabin's devices are parts too, under their own names.
const (
	partConfig  control.Part = "config"
	partTables  control.Part = "tables"
	partModule  control.Part = "module"
	partSIM     control.Part = "sim"
	partIMS     control.Part = "ims"
	partAudio   control.Part = "audio"
	partGNSS    control.Part = "gnss"
	partCAN     control.Part = "can"
	partPower   control.Part = "power"
	partStore   control.Part = "store"
	partMSD     control.Part = "msd"
	partControl control.Part = "control"
)

func audioPart(part audio.Part) control.Part {
	if part == audio.PartNetwork {
		return partAudio
	}
	return control.Part(part)
}

// selfTest has each part that has reported, with its fault or "".
type selfTest map[control.Part]string

func (s selfTest) faulty() bool {
	for _, fault := range s {
		if fault != "" {
			return true
		}
	}
	return false
}

func (s selfTest) checks() []control.Check {
	var checks []control.Check
	for _, part := range slices.Sorted(maps.Keys(s)) {
		checks = append(checks, control.Check{Part: part, Fault: s[part]})
	}
	return checks
}

// health returns the callback by which an edge raises and clears its fault.
func (d *Daemon) health(part control.Part) func(error) {
	return func(err error) { d.inbox.post(func() { d.setFault(part, err) }) }
}

func (d *Daemon) setFault(part control.Part, err error) {
	was, fault := d.selfTest[part], ""
	if err != nil {
		fault = strings.ReplaceAll(err.Error(), "\n", "; ")
	}
	d.selfTest[part] = fault
	switch fault {
	case was:
		return
	case "":
		d.publish(control.Event{Name: control.EventFaultCleared, Part: part})
	default:
		d.publish(control.Event{Name: control.EventFault, Part: part, Reason: fault})
	}
	d.showLamps()
}

// contained turns a panic in an edge that no call depends on into its fault.
func (d *Daemon) contained(part control.Part, run func(context.Context)) func(context.Context) {
	return func(ctx context.Context) {
		defer func() {
			if cause := recover(); cause != nil {
				d.health(part)(fmt.Errorf("stopped by a panic: %v", cause))
			}
		}()
		run(ctx)
	}
}

func (d *Daemon) checkSettings() {
	var problems []error
	for _, problem := range d.plan.file.Problems() {
		problems = append(problems, errors.New(problem.String()))
	}
	d.setFault(partConfig, errors.Join(problems...))
	d.setFault(partTables, d.plan.TablesFault())
	d.showLamps()
}

func (d *Daemon) checkSIM(state ivs.SIMState) {
	var err error
	if state == ivs.SIMAbsent || state == ivs.SIMLocked {
		err = fmt.Errorf("the SIM is %s: the PSAP cannot call back, and some networks refuse even an emergency call", state)
	}
	d.setFault(partSIM, err)
}
