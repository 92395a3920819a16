package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

// callFlags are those of the commands that start a call.
type callFlags struct {
	clientFlags
	Follow bool `help:"Print the events until the incident is closed. Stopping this never ends the call."`
}

func (f callFlags) start(ctx context.Context, streams cli.Streams, trigger control.Trigger) error {
	var events <-chan control.Event
	if f.Follow {
		events, _ = f.daemon().Events(ctx) // no reason to hold the call back
	}
	event, err := f.daemon().Trigger(ctx, trigger)
	if err != nil {
		return blame(err)
	}
	if events == nil {
		return f.printEvent(streams.Out, event)
	}
	var failure error
	for event := range events {
		if event.Name == control.EventIdle {
			return failure
		}
		if event.Is(ivs.StepFailed) {
			failure = fmt.Errorf("the call failed: %s", event.Reason)
		}
		if err := f.printEvent(streams.Out, event); err != nil {
			return err
		}
	}
	return cli.UnlessInterrupted(ctx, errDaemonGone)
}

type triggerCommand struct {
	Kind ivs.Kind `arg:"" complete:"manual,automatic,test,reconfiguration" help:"manual, automatic, test or reconfiguration."`
	callFlags
	Occupants *uint8              `placeholder:"N" help:"How many people are on board."`
	DeltaVX   *int16              `name:"delta-v-x" placeholder:"KM/H" help:"Change of speed along the vehicle, -255 to 255."`
	DeltaVY   *int16              `name:"delta-v-y" placeholder:"KM/H" help:"Change of speed across the vehicle, -255 to 255."`
	Impact    *msd.ImpactLocation `placeholder:"SIDE" complete:"front,rear,driver-side,non-driver-side,other,none" help:"front, rear, driver-side, non-driver-side, other or none."`
	Rollover  *bool               `negatable:"" help:"Whether the vehicle rolled over."`
}

func (triggerCommand) Help() string {
	return `A daemon in live mode places a real emergency call for manual and automatic.

Example:

  ecall trigger test --follow
  ecall trigger automatic --occupants 2 --impact front --delta-v-x=-45`
}

func (c triggerCommand) Run(ctx context.Context, streams cli.Streams) error {
	if c.Kind < ivs.Manual || c.Kind > ivs.Reconfiguration {
		return cli.BadInput(errors.New("the kind must be manual, automatic, test or reconfiguration"))
	}
	if _, err := (msd.EuroNCAP{RangeLimit: 255, DeltaVX: orZero(c.DeltaVX), DeltaVY: orZero(c.DeltaVY)}).AdditionalData(); err != nil {
		return cli.BadInput(err)
	}
	return c.start(ctx, streams, control.Trigger{Kind: c.Kind, Crash: control.Crash{
		Occupants: c.Occupants, DeltaVX: c.DeltaVX, DeltaVY: c.DeltaVY, Impact: c.Impact, Rollover: c.Rollover,
	}})
}

func orZero(value *int16) int16 {
	if value == nil {
		return 0
	}
	return *value
}

type dialCommand struct {
	Number  string       `arg:"" optional:"" help:"The number. One that ecall status lists makes an emergency call."`
	Service ivs.Services `placeholder:"LIST" complete:"police,ambulance,fire,marine,mountain" help:"Make an emergency call to any of police, ambulance, fire, marine, mountain."`
	callFlags
}

func (dialCommand) Help() string {
	return `The call carries no MSD. A daemon in bench mode calls its test_number instead.

Example:

  ecall dial +15555550100
  ecall dial --service police,ambulance`
}

func (c dialCommand) Run(ctx context.Context, streams cli.Streams) error {
	if (c.Number == "") == (c.Service == 0) {
		return cli.BadInput(errors.New("give either a number or --service"))
	}
	if c.Service != 0 {
		return c.start(ctx, streams, control.Trigger{Kind: ivs.Emergency, Services: c.Service})
	}
	number, err := ivs.ParseNumber(c.Number)
	if err != nil {
		return cli.BadInput(err)
	}
	return c.start(ctx, streams, control.Trigger{Kind: ivs.Ordinary, Number: number})
}

type cancelCommand struct{ clientFlags }

func (cancelCommand) Help() string {
	return "After the cancel window (T1) only the PSAP can end an emergency call.\n\nExample:\n\n  ecall cancel"
}

func (c cancelCommand) Run(ctx context.Context, streams cli.Streams) error {
	event, err := c.daemon().Cancel(ctx)
	if err != nil {
		return err
	}
	return c.printEvent(streams.Out, event)
}
