package rig

import (
	"encoding/hex"
	"errors"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/track"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/ivs"
)

const (
	deployment = 200 * time.Millisecond
	glitch     = 5 * time.Millisecond
	longPress  = 1200 * time.Millisecond
	shortPress = 200 * time.Millisecond
)

func vehicleForms() []form {
	return []form{
		{"crash", "the airbag fires and the car stops", plain((*Rig).crash)},
		{"airbag glitch", "5 ms on the crash line", builtIn(plain(func(r *Rig) error {
			return r.hold(airbagLine, glitch, "glitch", "a glitch on the airbag line")
		}))},
		{"airbag pulses HZ", "half a second of pulses on the crash line", builtIn(parsePulses)},
		{"airbag on|off", "hold the crash line", setLine(airbagLine, "airbag")},
		{"button hold", "hold the red button long enough to call", plain(func(r *Rig) error {
			if r.config.External {
				return r.trigger(control.Trigger{Kind: ivs.Manual})
			}
			return r.hold(buttonLine, longPress, "button", "the red button is held")
		})},
		{"button press", "a short press, which cancels during T1", plain(func(r *Rig) error {
			if r.config.External {
				return r.cancel()
			}
			return r.hold(buttonLine, shortPress, "button", "the red button is pressed")
		})},
		{"button on|off", "jam or free the button", setLine(buttonLine, "button")},
		{"ignition on|off", "it starts on", setLine(ignitionLine, "ignition")},
		{"gpio fail|mend LINE", "make the airbag, button or ignition line unreadable", builtIn(parseLineFault)},
		{"gnss fix|poor|none|silent|garbage", "what the receiver sends", choice(map[string]track.Condition{
			"fix": track.Fixed, "poor": track.PoorFix, "none": track.NoFix, "silent": track.Silent, "garbage": track.Garbage,
		}, func(r *Rig, _ string, condition track.Condition) error {
			r.car.receiver.SetCondition(condition)
			return nil
		})},
		{"can ID HEX", "put one frame on the bus", builtIn(parseFrame)},
		{"battery PERCENT", "the back-up supply's charge", builtIn(func(args arguments) (Step, error) {
			_, err := strconv.ParseUint(args.text(), 10, 7)
			return func(r *Rig) error { r.car.battery.Set("capacity", args.text()); return nil }, wrong(err, "the charge")
		})},
		{"cabin ok|stall|unplug", "the microphone's and loudspeaker's device", builtIn(choice(map[string]device.Direction{
			"ok": 0, "stall": device.Duplex, "unplug": 0,
		}, func(r *Rig, word string, stalled device.Direction) error {
			r.car.cabin.Stall(stalled)
			r.car.cabin.Unplug(word == "unplug")
			return nil
		}))},
	}
}

// wrong puts a parser's error into plain words.
func wrong(err error, what string) error {
	if err != nil {
		return errors.New(what + " cannot be read")
	}
	return nil
}

func (r *Rig) crash() error {
	r.car.receiver.Stop()
	if r.config.External {
		r.note(Vehicle, "crash", "CRASH", nil)
		return r.trigger(control.Trigger{Kind: ivs.Automatic})
	}
	return r.hold(airbagLine, deployment, "crash", "CRASH: the airbag line fires")
}

// hold returns at once, and lets the line go later.
func (r *Rig) hold(line gpio.Line, length time.Duration, name, text string) error {
	r.note(Vehicle, name, text, nil)
	r.car.wiring.Set(line, true)
	r.after(length, func() { r.car.wiring.Set(line, false) })
	return nil
}

func setLine(line gpio.Line, name string) func(arguments) (Step, error) {
	return builtIn(onOff(func(r *Rig, word string, on bool) error {
		r.note(Vehicle, name, name+" "+word, nil)
		r.car.wiring.Set(line, on)
		return nil
	}))
}

func parseLineFault(args arguments) (Step, error) {
	action, name, _ := strings.Cut(strings.ToLower(args.text()), " ")
	failure, knownAction := map[string]error{"fail": syscall.EIO, "mend": nil}[action]
	line, knownLine := map[string]gpio.Line{"airbag": airbagLine, "button": buttonLine, "ignition": ignitionLine}[name]
	if !knownAction || !knownLine {
		return nil, errors.New("want fail or mend, and then airbag, button or ignition")
	}
	return func(r *Rig) error { r.car.wiring.Fail(line, failure); return nil }, nil
}

func parsePulses(args arguments) (Step, error) {
	hertz, err := strconv.ParseUint(args.text(), 10, 12)
	if err != nil || hertz == 0 {
		return nil, errors.New("the rate must be from 1 to 4095")
	}
	return func(r *Rig) error {
		r.note(Vehicle, "airbag", "pulses on the airbag line at "+args.text()+" Hz", nil)
		r.running.Go(func() { r.car.wiring.Pulse(airbagLine, float64(hertz), time.Second/2) })
		return nil
	}, nil
}

func parseFrame(args arguments) (Step, error) {
	if len(args) != 2 {
		return nil, errors.New("an identifier and data are needed")
	}
	id, idErr := strconv.ParseUint(args[0], 0, 29)
	data, dataErr := hex.DecodeString(args[1])
	if len(data) > 8 {
		return nil, errors.New("a frame has 8 bytes at most")
	}
	return func(r *Rig) error { r.car.bus.Send(uint32(id), data...); return nil }, wrong(errors.Join(idErr, dataErr), "the frame")
}
