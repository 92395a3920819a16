package audio

import (
	"errors"
	"fmt"

	"github.com/ecall/ecall/modem"
)

const (
	// restAfterRelapse spares the CPU a modem that panics on every frame.
	restAfterRelapse = framesPerSec
	// probation is how long a new modem must last before the fault is cleared.
	probation = 5 * framesPerSec
)

var errNoModem = errors.New("there is no in-band modem on this call")

// guardedModem turns a modem's panic into a fault and a new modem.
type guardedModem struct {
	build  func() Modem
	emit   func(Event)
	health *health

	current  Modem // nil until needed, and after a panic
	rest     int   // frames until it is built again
	age      int   // frames since the last panic, up to probation
	relapsed bool  // a panic was reported, and no transfer was asked for since
}

// with runs f on the modem, and reports whether it came back.
func (g *guardedModem) with(f func(Modem)) (ok bool) {
	if g.build == nil {
		return false
	}
	defer func() {
		if cause := recover(); cause != nil {
			g.panicked(fmt.Errorf("the in-band modem panicked: %v", cause))
		}
	}()
	if g.current == nil {
		g.current, g.rest = g.build(), 0
	}
	f(g.current)
	return true
}

func (g *guardedModem) panicked(err error) {
	g.current, g.age = nil, 0
	g.health.report(PartModem, err)
	if g.relapsed {
		g.rest = restAfterRelapse
		return
	}
	g.relapsed = true
	g.fail(err)
}

func (g *guardedModem) fail(err error) { g.emit(Event{Kind: TransferFailed, Err: err}) }

// process reports whether out is the modem's, and whether in is the PSAP modem's.
func (g *guardedModem) process(in, out *Frame) (transmitting, hearing bool) {
	if g.rest > 0 {
		g.rest--
		return false, false
	}
	var event modem.Event
	if !g.with(func(m Modem) {
		// A signal's last frame leaves the modem idle, and a restart may begin within Process.
		transmitting = m.Transmitting()
		event = m.Process(in, out)
		transmitting, hearing = transmitting || m.Transmitting(), m.Hearing()
	}) {
		return false, false
	}
	if g.age < probation {
		if g.age++; g.age == probation {
			g.relapsed = false
			g.health.report(PartModem, nil)
		}
	}
	g.relay(event)
	return transmitting, hearing
}

func (g *guardedModem) relay(event modem.Event) {
	switch event.Kind {
	case modem.EventStart:
		g.emit(Event{Kind: MSDRequested})
	case modem.EventLinkACK:
		g.emit(Event{Kind: LinkACK})
	case modem.EventHigherLayerACK:
		g.emit(Event{Kind: HigherLayerACK, Value: event.Value})
	default:
	}
}

// begin starts a transmission, or reports why it cannot.
func (g *guardedModem) begin(start func(Modem) error) {
	g.relapsed = false
	var err error
	if g.build == nil {
		err = errNoModem
	}
	if g.with(func(m Modem) { err = start(m) }); err != nil {
		g.fail(err)
	}
}

func (g *guardedModem) stop() {
	if g.current != nil {
		g.with(Modem.Stop)
	}
}

// selfTest clears the fault if a new modem can listen and transmit.
func (g *guardedModem) selfTest() {
	if g.with(func(m Modem) {
		m.Push()
		m.Process(new(Frame), new(Frame))
	}) {
		g.health.report(PartModem, nil)
	}
}
