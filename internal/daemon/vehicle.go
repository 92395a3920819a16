package daemon

import (
	"cmp"

	"github.com/ecall/ecall/internal/canbus"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/gnss"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/internal/power"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

func (d *Daemon) newReceiver() *gnss.Receiver {
	config := d.plan.gnss
	if config.Source != "" {
		config.Open = d.options.Devices.GNSS
	}
	config.SystemClock = d.wallClock
	return gnss.New(config, d.health(partGNSS))
}

func (d *Daemon) newPower() *power.Monitor {
	config := d.plan.power
	if config.Supply != "" {
		config.Read = d.options.Devices.Power
	}
	return power.New(config, d.health(partPower))
}

func (d *Daemon) newBus() *canbus.Bus {
	config := d.plan.can
	if config.Interface != "" {
		config.Open = d.options.Devices.CAN
	}
	return canbus.New(config, canbus.Callbacks{
		Crash: func(data canbus.Data) {
			d.inbox.post(func() { d.trigger(control.Trigger{Kind: ivs.Automatic}, data) })
		},
		Ignition: func(on bool) {
			if d.plan.gpio.Ignition.Chip == "" { // a wire outranks the bus
				d.inbox.post(func() { d.setIgnition(on) })
			}
		},
		Health: d.health(partCAN),
	})
}

func (d *Daemon) newLines(previous gpio.Previous) *gpio.Lines {
	config := d.plan.gpio
	config.Device = d.options.Devices.GPIO
	return gpio.New(config, previous, gpio.Callbacks{
		Event:    func(event gpio.Event) { d.inbox.post(func() { d.onLine(event) }) },
		Health:   func(part gpio.Part, err error) { d.health(control.Part(part))(err) },
		Remember: func(memory gpio.Memory) { d.inbox.post(func() { d.remember(memory) }) },
	})
}

func (d *Daemon) onLine(event gpio.Event) {
	switch event {
	case gpio.Crash:
		d.trigger(control.Trigger{Kind: ivs.Automatic}, d.bus.Data())
	case gpio.ButtonHeld: // never cancels: people in a panic press again, and hard
		d.trigger(control.Trigger{Kind: ivs.Manual}, d.bus.Data())
	case gpio.ButtonPressed:
		if d.cabin.state == ivs.CancelWindow {
			d.handle(ivs.Cancel{})
		}
	case gpio.IgnitionOn, gpio.IgnitionOff:
		d.setIgnition(event == gpio.IgnitionOn)
	}
}

func (d *Daemon) setIgnition(on bool) {
	d.lines.SetIgnition(on)
	d.bus.SetIgnition(on)
	d.handle(ivs.Ignition{On: on})
}

func (d *Daemon) observe() ivs.Observed {
	fix := d.receiver.Fix()
	return ivs.Observed{
		UTC: d.receiver.UTC(), Position: fix.Position, Trusted: fix.Trusted, Direction: fix.Direction, Recent: fix.Recent,
		Occupants: d.bus.Data().Occupants,
	}
}

// trigger starts a call with what its source says of the crash, and for the
// rest what the bus does.
func (d *Daemon) trigger(asked control.Trigger, bus canbus.Data) control.Event {
	crash := asked.Crash
	crash.Occupants = cmp.Or(crash.Occupants, bus.Occupants)
	if asked.Kind == ivs.Automatic { // otherwise the bus's values describe no crash
		crash.DeltaVX, crash.DeltaVY = cmp.Or(crash.DeltaVX, bus.DeltaVX), cmp.Or(crash.DeltaVY, bus.DeltaVY)
		crash.Rollover = cmp.Or(crash.Rollover, bus.Rollover)
		if crash.Impact == nil && bus.Impact != msd.ImpactUnknown {
			crash.Impact = &bus.Impact
		}
	}
	return d.handle(ivs.Trigger{
		Kind: asked.Kind, Number: asked.Number, Services: asked.Services,
		Occupants: crash.Occupants, Additional: d.crashBlock(crash),
	})
}

// crashBlock returns the Euro NCAP block, or nil if nothing is known for it.
func (d *Daemon) crashBlock(crash control.Crash) *msd.AdditionalData {
	if crash.Occupants = nil; crash == (control.Crash{}) {
		return nil
	}
	block := msd.EuroNCAP{RangeLimit: d.plan.deltaVLimit, Rollover: crash.Rollover}
	override(&block.Impact, crash.Impact)
	override(&block.DeltaVX, crash.DeltaVX)
	override(&block.DeltaVY, crash.DeltaVY)
	const most = 255
	block.DeltaVX, block.DeltaVY = min(max(block.DeltaVX, -most), most), min(max(block.DeltaVY, -most), most)
	data, err := block.AdditionalData()
	if err != nil {
		d.setFault(partMSD, err)
	}
	return data
}
