package daemon

import (
	"context"
	"time"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

func (d *Daemon) loop(ctx context.Context) {
	var watchdog <-chan time.Time
	if d.options.Alive != nil {
		d.options.Alive()
		watchdog = time.Tick(d.options.AliveEvery) // nil if there is no watchdog
	}
	d.handle(ivs.Tick{})
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		if deadline, running := d.machine.Deadline(); running {
			timer.Reset(time.Until(deadline))
		} else {
			timer.Stop()
		}
		select {
		case <-ctx.Done():
			return
		case <-d.inbox.filled:
			for _, job := range d.inbox.take() {
				job()
			}
		case <-timer.C:
			d.handle(ivs.Tick{})
		case <-d.cabin.failureShown:
			d.cabin.failureShown = nil
			d.showLamps()
		case <-watchdog:
			d.options.Alive()
		}
	}
}

// emit passes a bearer's event to the loop.
func (d *Daemon) emit(event ivs.Event) { d.inbox.post(func() { d.handle(event) }) }

// handle gives the machine an event, after what the vehicle now knows, and
// returns the first step that came of it.
func (d *Daemon) handle(event ivs.Event) (first control.Event) {
	now := time.Now()
	d.carryOut(d.machine.Handle(now, d.observe()))
	first = d.carryOut(d.machine.Handle(now, event))

	status := d.machine.Status(now)
	d.numbers.Store(&status.EmergencyNumbers)
	d.show(status.State)
	switch e := event.(type) {
	case ivs.Ready:
		d.noteReady(e)
	case ivs.Subscription:
		d.checkSIM(e.SIM)
	}
	return first
}

// carryOut leaves the telling until everything has been done.
func (d *Daemon) carryOut(actions []ivs.Action) (first control.Event) {
	for _, action := range actions {
		d.tellHandOver(action)
		d.act(action)
	}
	for _, action := range actions {
		if progress, ok := action.(ivs.Progress); ok {
			event := control.ProgressEvent(d.wallClock(), progress)
			d.publish(event)
			d.noteProgress(progress)
			if first.Name == "" && answersClient(progress.Step) {
				first = event
			}
		}
	}
	return first
}

func answersClient(step ivs.Step) bool {
	return step == ivs.StepTriggered || step == ivs.StepJoined || step == ivs.StepKept || step == ivs.StepRefused || step == ivs.StepCancelled
}

func (d *Daemon) act(action ivs.Action) {
	switch a := action.(type) {
	case ivs.Progress:
	case ivs.Save:
		d.save(a)
	default:
		if !d.actOnAudio(action) {
			for _, b := range d.bearers {
				b.Do(action) // each ignores the other's calls
			}
		}
	}
}

func (d *Daemon) noteReady(e ivs.Ready) {
	if e.Ready && !d.ready[e.Bearer] {
		d.publish(control.Event{Name: control.EventReady, Reason: e.Bearer.String()})
	}
	d.ready[e.Bearer] = e.Ready
}

func (d *Daemon) wallClock() time.Time {
	if clock := d.options.Devices.Clock; clock != nil {
		return clock.Wall()
	}
	return time.Now()
}
