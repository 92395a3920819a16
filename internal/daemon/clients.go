package daemon

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/version"
	"github.com/ecall/ecall/ivs"
)

var errStopped = errors.New("the daemon has stopped")

// onLoop runs a job on the event loop. The job is done even if ctx ends first:
// a call never depends on its client.
func onLoop[T any](ctx context.Context, d *Daemon, job func() T) (T, error) {
	result := make(chan T, 1)
	d.inbox.post(func() { result <- job() })
	select {
	case value := <-result:
		return value, nil
	case <-d.stopped:
		return *new(T), errStopped
	case <-ctx.Done():
		return *new(T), ctx.Err()
	}
}

func verdict(event control.Event, err error) (control.Event, error) {
	if event.Is(ivs.StepRefused) {
		err = fmt.Errorf("%w: %s", control.ErrRefused, event.Reason)
	}
	return event, err
}

// Trigger implements control.Daemon.
func (d *Daemon) Trigger(ctx context.Context, trigger control.Trigger) (control.Event, error) {
	if err := trigger.Validate(); err != nil {
		return control.Event{}, err
	}
	return verdict(onLoop(ctx, d, func() control.Event { return d.trigger(trigger, d.bus.Data()) }))
}

// Cancel implements control.Daemon.
func (d *Daemon) Cancel(ctx context.Context) (control.Event, error) {
	return verdict(onLoop(ctx, d, func() control.Event { return d.handle(ivs.Cancel{}) }))
}

// Records implements control.Daemon.
func (d *Daemon) Records(ctx context.Context) ([]ivs.Record, error) {
	return onLoop(ctx, d, d.machine.Records)
}

// Events implements control.Daemon.
func (d *Daemon) Events(ctx context.Context) (<-chan control.Event, error) {
	events, cancel := d.hub.Subscribe()
	go func() {
		defer cancel()
		select {
		case <-ctx.Done():
		case <-d.stopped:
		}
	}()
	return events, nil
}

// Status implements control.Daemon.
func (d *Daemon) Status(ctx context.Context) (control.Status, error) { return onLoop(ctx, d, d.status) }

func (d *Daemon) status() control.Status {
	rules, fix := d.machine.Status(time.Now()), d.receiver.Fix()
	status := control.Status{
		Version: version.String(), ConfigHash: d.plan.file.Hash, Mode: string(d.plan.file.Mode), Tables: d.plan.TablesOrigin(),
		Ready: d.ready[ivs.Circuit] || d.ready[ivs.Packet],
		State: rules.State, Kind: rules.Kind, Timers: map[string]float64{},
		Media: d.media.snapshot(), NoMedia: d.media.noneAccepted,
		Module: d.module.identity, SignalDBm: d.module.signal, Networks: d.module.networks,
		SIM: rules.SIM.String(), Registered: rules.Network.Registered, Country: rules.Network.Country,
		ECallOnly: rules.ECallOnly, EmergencyNumbers: rules.EmergencyNumbers,
		PositionKnown: fix.Position.Known(), PositionTrusted: fix.Trusted,
		SelfTest: d.selfTest.checks(),
	}
	if rules.Call != (ivs.CallID{}) {
		status.Bearer = &rules.Call.Bearer
	}
	for _, running := range rules.Timers {
		status.Timers[running.Timer.String()] = running.Left.Seconds()
	}
	return status
}
