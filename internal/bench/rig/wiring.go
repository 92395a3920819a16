package rig

import (
	"strconv"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/gpio"
)

const chip = "simulated"

var (
	airbagLine     = gpio.Line{Chip: chip, Offset: 0}
	buttonLine     = gpio.Line{Chip: chip, Offset: 1}
	ignitionLine   = gpio.Line{Chip: chip, Offset: 2}
	statusLampLine = gpio.Line{Chip: chip, Offset: 3}
	faultLampLine  = gpio.Line{Chip: chip, Offset: 4}
)

// wiringSettings are for the devices that only a built-in daemon can be given.
func wiringSettings() Settings {
	s := Settings{"power.supply": `"simulated"`}
	for part, line := range map[gpio.Part]gpio.Line{
		gpio.Airbag: airbagLine, gpio.Button: buttonLine, gpio.Ignition: ignitionLine,
		gpio.StatusLamp: statusLampLine, gpio.FaultLamp: faultLampLine,
	} {
		s["gpio."+string(part)+".chip"] = strconv.Quote(line.Chip)
		s["gpio."+string(part)+".offset"] = strconv.Itoa(line.Offset)
	}
	return s
}

// Lamp is how a lamp looks to someone watching it.
type Lamp string

// The looks.
const (
	LampOff  Lamp = "off"
	LampOn   Lamp = "on"
	LampSlow Lamp = "slow"
	LampFast Lamp = "fast"
)

// wiring is the GPIO lines, with an eye on the lamps.
type wiring struct {
	gpio.Fake
	status, fault lamp
}

func (w *wiring) Output(line gpio.Line) (gpio.Pin, error) {
	pin, err := w.Fake.Output(line)
	if err != nil {
		return nil, err
	}
	watched := lampPin{pin, &w.fault}
	if line == statusLampLine {
		watched.lamp = &w.status
	}
	return watched, watched.SetValue(0)
}

type lampPin struct {
	gpio.Pin
	lamp *lamp
}

func (p lampPin) SetValue(value int) error {
	p.lamp.set(value != 0)
	return p.Pin.SetValue(value)
}

type lamp struct {
	mu               sync.Mutex
	lit              bool
	changed, earlier time.Time
}

func (l *lamp) set(lit bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if lit != l.lit {
		l.lit, l.changed, l.earlier = lit, time.Now(), l.changed
	}
}

// look needs up to a second after a change to tell a blink from a steady light.
func (l *lamp) look() Lamp {
	const fastest, slowest = 200 * time.Millisecond, 600 * time.Millisecond
	l.mu.Lock()
	defer l.mu.Unlock()
	switch phase := max(l.changed.Sub(l.earlier), time.Since(l.changed)); {
	case phase < fastest:
		return LampFast
	case phase < slowest:
		return LampSlow
	case l.lit:
		return LampOn
	default:
		return LampOff
	}
}
