package daemon

import (
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

func (p *Plan) planRules() {
	f := p.file
	p.rules.Live = f.Mode == config.Live
	p.rules.Withhold = f.Call.WithholdIdentity
	p.read("cellular.ecall_only", f.Cellular.ECallOnly, &p.rules.ECallOnly)
	p.planTestNumber()
	p.planTimers()
	p.planRedial()
}

func (p *Plan) planTestNumber() {
	f := p.file
	if f.TestNumber == "" {
		if f.Mode == config.Bench {
			f.Reject("test_number", errors.New("is needed in bench mode, where every trigger calls it"))
		}
		return
	}
	number, err := ivs.ParseNumber(f.TestNumber)
	if err == nil && number.MayBeEmergency(nil) {
		err = fmt.Errorf("%s may be an emergency number", number)
	}
	if !f.Reject("test_number", err) {
		p.rules.TestNumber = number
	}
}

// positive is duration for a setting whose zero would mean its default.
func (p *Plan) positive(key string, given config.Duration, into *time.Duration) {
	if p.duration(key, given, into); given != "" && *into == 0 {
		p.file.Reject(key, errors.New("must be more than zero"))
	}
}

func (p *Plan) planTimers() {
	given, timers := p.file.Timers, &p.rules.Timers
	p.duration("timers.t1", given.T1, &timers.T1)
	p.positive("timers.t2", given.T2, &timers.T2)
	p.positive("timers.t3", given.T3, &timers.T3)
	p.positive("timers.t5", given.T5, &timers.T5)
	p.positive("timers.t6", given.T6, &timers.T6)
	p.positive("timers.t7", given.T7, &timers.T7)
	p.positive("timers.t9", given.T9, &timers.T9)
	p.positive("timers.t10", given.T10, &timers.T10)
	p.positive("timers.ignition_grace", given.IgnitionGrace, &timers.IgnitionGrace)
}

func (p *Plan) planRedial() {
	const mostRepeats = 100
	given, redial := p.file.Call, &p.rules.Redial
	p.positive("call.redial_after_drop", given.RedialAfterDrop, &redial.AfterDrop)
	for _, text := range given.RedialGaps {
		if gap, err := text.Parse(); !p.file.Reject("call.redial_gaps", err) {
			redial.Gaps = append(redial.Gaps, gap)
		}
	}
	if override(&redial.Repeats, given.RedialRepeats); given.RedialRepeats != nil && (redial.Repeats < 1 || redial.Repeats > mostRepeats) {
		p.file.Reject("call.redial_repeats", fmt.Errorf("must be from 1 to %d", mostRepeats))
		redial.Repeats = 0
	}
}

func (p *Plan) planVehicle() {
	f, given, vehicle := p.file, p.file.Vehicle, &p.rules.Vehicle
	if word(given.VIN) == "" {
		f.Reject("vehicle.vin", errNeeded)
	}
	p.read("vehicle.vin", given.VIN, &vehicle.VIN)
	if word(given.Type) == "" {
		f.Reject("vehicle.type", errNeeded)
	}
	p.read("vehicle.type", given.Type, &vehicle.Type)
	for _, name := range given.Propulsion {
		if kind, err := msd.ParsePropulsion(name); !f.Reject("vehicle.propulsion", err) {
			vehicle.Propulsion |= kind
		}
	}
	p.planMSDVersion()

	p.deltaVLimit = 255
	if limit := given.DeltaVLimit; limit != nil {
		if _, err := (msd.EuroNCAP{RangeLimit: *limit}).AdditionalData(); !f.Reject("vehicle.delta_v_limit", err) {
			p.deltaVLimit = *limit
		}
	}
}

func (p *Plan) planMSDVersion() {
	given, vehicle := p.file.Vehicle.MSDVersion, &p.rules.Vehicle
	if given == nil {
		return
	}
	version := msd.Version(*given)
	_, err := msd.Message{Version: version, VIN: msd.UnknownVIN, VehicleType: vehicle.Type, Propulsion: vehicle.Propulsion}.Marshal()
	if version != 2 && version != 3 {
		err = errors.New("must be 2 or 3")
	}
	if !p.file.Reject("vehicle.msd_version", err) {
		vehicle.MSDVersion = version
	}
}
