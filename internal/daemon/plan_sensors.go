package daemon

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/canbus"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/gnss"
	"github.com/ecall/ecall/internal/power"
	"github.com/ecall/ecall/internal/serial"
)

func (p *Plan) planGNSS() {
	given, planned := p.file.GNSS, gnss.DefaultConfig()
	planned.Source = given.Source
	if path, isSerial := strings.CutPrefix(given.Source, "serial:"); isSerial {
		planned.Source = "serial:" + p.file.Path(path, "")
	}
	p.gnss = planned
	if given.Baud != nil && !p.file.Reject("gnss.baud", serial.CheckBaud(*given.Baud)) {
		planned.Baud, p.gnss.Baud = *given.Baud, *given.Baud
	}
	override(&planned.MaxError, given.MaxError)
	override(&planned.MinSpeed, given.MinSpeed)
	override(&planned.Spacing, given.Spacing)
	p.duration("gnss.silence", given.Silence, &planned.Silence)
	p.duration("gnss.max_age", given.MaxAge, &planned.MaxAge)
	// A bad limit costs the limits, not the position.
	if !p.file.RejectIn("gnss", planned.Validate()) {
		p.gnss = planned
	} else if p.gnss.Validate() != nil {
		p.gnss.Source = ""
	}
}

func (p *Plan) planPower() {
	given := p.file.Power
	p.power = power.DefaultConfig()
	p.power.Supply = given.Supply
	override(&p.power.MinCapacity, given.MinCapacity)
	override(&p.power.MinVoltage, given.MinVoltage)
	p.duration("power.every", given.Every, &p.power.Every)
	if p.file.RejectIn("power", p.power.Validate()) {
		p.power = power.DefaultConfig()
	}
}

// planCAN takes the signals one by one, and leaves out any that has a problem.
func (p *Plan) planCAN() {
	given, bus := p.file.CAN, canbus.DefaultConfig()
	bus.Interface, bus.CrashIsEvent = given.Interface, given.CrashIsEvent
	p.duration("can.max_age", given.MaxAge, &bus.MaxAge)
	p.duration("can.silence", given.Silence, &bus.Silence)
	p.duration("can.rearm", given.Rearm, &bus.Rearm)
	for _, signal := range []struct {
		key   string
		given *config.Signal
		into  **canbus.Signal
	}{
		{"can.crash", given.Crash, &bus.Crash},
		{"can.ignition", given.Ignition, &bus.Ignition},
		{"can.occupants", given.Occupants, &bus.Occupants},
		{"can.delta_v_x", given.DeltaVX, &bus.DeltaVX},
		{"can.delta_v_y", given.DeltaVY, &bus.DeltaVY},
		{"can.impact", given.Impact, &bus.Impact},
		{"can.rollover", given.Rollover, &bus.Rollover},
	} {
		if signal.given == nil {
			continue
		}
		*signal.into = p.planSignal(signal.key, *signal.given)
		if p.file.Faulty(signal.key) || p.file.RejectIn("can", bus.Validate()) {
			*signal.into = nil
		}
	}
	p.can = canbus.DefaultConfig()
	if err := bus.Validate(); err == nil {
		p.can = bus
	} else if !p.file.Faulty("can") {
		p.file.RejectIn("can", err)
	}
}

func (p *Plan) planSignal(key string, given config.Signal) *canbus.Signal {
	signal := &canbus.Signal{
		Extended: given.Extended, Length: given.Length, Order: canbus.ByteOrder(word(given.Order)),
		Signed: given.Signed, Scale: given.Scale, Offset: given.Offset,
	}
	override(&signal.ID, given.ID)
	override(&signal.Start, given.Start)
	if given.ID == nil {
		p.file.Reject(key+".id", errNeeded)
	}
	if given.Start == nil {
		p.file.Reject(key+".start", errNeeded)
	}
	if len(given.Values) > 0 {
		signal.Values = map[int64]string{}
	}
	for text, meaning := range given.Values {
		raw, err := strconv.ParseInt(text, 0, 64)
		if err != nil {
			p.file.Reject(key+".values", fmt.Errorf("%.40q is not a raw value, such as 3 or 0x0F", text))
		}
		signal.Values[raw] = meaning
	}
	return signal
}
