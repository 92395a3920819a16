package daemon

import (
	"cmp"

	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/gpio"
)

// planGPIO takes the lines one by one, so that a slip in a lamp's table does
// not cost the crash line. A line with any problem is left unfitted: with its
// polarity in doubt it could call by accident.
func (p *Plan) planGPIO() {
	given := p.file.GPIO
	p.gpio = gpio.DefaultConfig()
	fit := func(part gpio.Part, line config.Line, set func(wiring *gpio.Config, key string, line gpio.Line)) {
		key, wiring := "gpio."+string(part), p.gpio
		set(&wiring, key+".", p.planLine(key, line))
		if !p.file.Faulty(key) && !p.file.RejectIn("gpio", wiring.Validate()) {
			p.gpio = wiring
		}
	}
	if airbag := given.Airbag; airbag != nil {
		fit(gpio.Airbag, airbag.Line, func(wiring *gpio.Config, key string, line gpio.Line) {
			a := &wiring.Airbag
			a.Line, a.NeedKnownAge = line, airbag.NeedKnownAge
			a.Mode = cmp.Or(gpio.AirbagMode(word(airbag.Mode)), a.Mode)
			a.Deployed, a.Heartbeat = gpio.Rates(airbag.Deployed), gpio.Rates(airbag.Heartbeat)
			p.duration(key+"confirm", airbag.Confirm, &a.Confirm)
			p.duration(key+"rearm", airbag.Rearm, &a.Rearm)
			p.duration(key+"restart_window", airbag.RestartWindow, &a.RestartWindow)
		})
	}
	if button := given.Button; button != nil {
		fit(gpio.Button, button.Line, func(wiring *gpio.Config, key string, line gpio.Line) {
			wiring.Button.Line = line
			p.duration(key+"debounce", button.Debounce, &wiring.Button.Debounce)
			p.duration(key+"hold", button.Hold, &wiring.Button.Hold)
			p.duration(key+"stuck", button.Stuck, &wiring.Button.Stuck)
		})
	}
	if ignition := given.Ignition; ignition != nil {
		fit(gpio.Ignition, ignition.Line, func(wiring *gpio.Config, key string, line gpio.Line) {
			wiring.Ignition.Line = line
			p.duration(key+"debounce", ignition.Debounce, &wiring.Ignition.Debounce)
		})
	}
	if lamp := given.StatusLamp; lamp != nil {
		fit(gpio.StatusLamp, *lamp, func(wiring *gpio.Config, _ string, line gpio.Line) { wiring.StatusLamp = line })
	}
	if lamp := given.FaultLamp; lamp != nil {
		fit(gpio.FaultLamp, *lamp, func(wiring *gpio.Config, _ string, line gpio.Line) { wiring.FaultLamp = line })
	}
}

func (p *Plan) planLine(key string, given config.Line) gpio.Line {
	line := gpio.Line{Chip: given.Chip, ActiveLow: given.ActiveLow, Bias: gpio.Bias(word(given.Bias))}
	override(&line.Offset, given.Offset)
	if given.Chip == "" {
		p.file.Reject(key+".chip", errNeeded)
	}
	if given.Offset == nil {
		p.file.Reject(key+".offset", errNeeded)
	}
	return line
}
