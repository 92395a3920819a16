// Package gpio watches the airbag line, the red button and the ignition, and
// drives the status and fault lamps.
package gpio

import (
	"context"
	"sync"
	"time"
)

// Lines is the unit's wiring.
type Lines struct {
	config    Config
	callbacks Callbacks
	edges     chan edgeReport
	wake      chan struct{}

	inputs        []*input
	status, fault lamp
	ignition      ignition
	airbag        airbag
	memory        Memory
	rememberedAt  time.Time

	mu     sync.Mutex
	wanted wanted
}

// wanted is what the daemon has asked for.
type wanted struct {
	status, fault Pattern
	ignitionOff   bool
}

// New touches no line until Run. config must be valid.
func New(config Config, previous Previous, callbacks Callbacks) *Lines {
	if config.Device == nil {
		config.Device = chardev{}
	}
	l := &Lines{
		config: config, callbacks: callbacks, memory: previous.Memory,
		edges: make(chan edgeReport, edgeQueue), wake: make(chan struct{}, 1),
	}
	emit := callbacks.Event
	l.ignition = ignition{debouncer: debouncer{delay: config.Ignition.Debounce}, emit: emit}
	l.airbag = airbag{detector: newDetector(config.Airbag), config: config.Airbag, ignition: &l.ignition, emit: emit}
	l.airbag.inherit(previous, time.Now())
	l.addInput(Ignition, config.Ignition.Line, &l.ignition) // first, as it is reported first
	l.addInput(Airbag, config.Airbag.Line, &l.airbag)
	l.addInput(Button, config.Button.Line,
		&button{debouncer: debouncer{delay: config.Button.Debounce}, config: config.Button, emit: emit})
	l.status, l.fault = l.newLamp(StatusLamp, config.StatusLamp), l.newLamp(FaultLamp, config.FaultLamp)
	return l
}

func (l *Lines) addInput(part Part, line Line, r rule) {
	if !line.fitted() {
		return
	}
	in := &input{claim: newClaim(part, line, l.callbacks.Health), rule: r}
	in.open = func() (Pin, error) {
		return l.config.Device.Input(line, func(active bool, at time.Time) {
			select {
			case l.edges <- edgeReport{in, active, at}:
			default:
			}
		})
	}
	l.inputs = append(l.inputs, in)
}

func (l *Lines) newLamp(part Part, line Line) lamp {
	c := newClaim(part, line, l.callbacks.Health)
	c.open = func() (Pin, error) { return l.config.Device.Output(line) }
	return lamp{claim: c}
}

// SetLamps never blocks.
func (l *Lines) SetLamps(status, fault Pattern) {
	l.want(func(w *wanted) { w.status, w.fault = status, fault })
}

// SetIgnition passes on an ignition state that was learnt elsewhere, such as
// from the CAN bus. It gives no event, and is ignored if the line is fitted.
func (l *Lines) SetIgnition(on bool) { l.want(func(w *wanted) { w.ignitionOff = !on }) }

func (l *Lines) want(change func(*wanted)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	before := l.wanted
	if change(&l.wanted); l.wanted == before {
		return
	}
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

// Run serves the lines until ctx ends. It leaves the fault lamp lit, since a
// unit whose daemon has stopped cannot call.
func (l *Lines) Run(ctx context.Context) {
	defer l.release()
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case e := <-l.edges:
			e.input.edge(e.active, e.at)
		case <-l.wake:
		case <-timer.C:
		}
		for range len(l.edges) {
			e := <-l.edges
			e.input.edge(e.active, e.at)
		}
		if next := l.advance(); !next.IsZero() {
			timer.Reset(time.Until(next))
		}
	}
}

func (l *Lines) advance() (next time.Time) {
	l.mu.Lock()
	want := l.wanted
	l.mu.Unlock()
	m := &moment{now: time.Now()}
	if !l.config.Ignition.fitted() {
		l.ignition.set(!want.ignitionOff, m.now)
	}
	for _, in := range l.inputs {
		in.advance(m)
	}
	l.remember(m)
	l.status.show(m, want.status)
	l.fault.show(m, want.fault)
	return m.next
}

// remember leaves an inherited Memory alone until the line has been judged, so
// that a second restart finds it as this one did.
func (l *Lines) remember(m *moment) {
	if !l.config.Airbag.fitted() || l.airbag.inherited {
		return
	}
	// The save is dated five times in a window, which spares the flash.
	refresh := l.config.Airbag.RestartWindow / 5
	memory := Memory{l.airbag.state, l.ignition.off}
	ageMatters := memory == Memory{Airbag: armed} && refresh > 0
	if memory != l.memory || ageMatters && m.reached(l.rememberedAt.Add(refresh)) {
		l.memory, l.rememberedAt = memory, m.now
		l.callbacks.Remember(memory)
	}
}

func (l *Lines) release() {
	m := &moment{now: time.Now()}
	l.status.show(m, Off)
	l.fault.show(m, On)
	l.status.release()
	l.fault.release()
	for _, in := range l.inputs {
		in.release()
	}
}
