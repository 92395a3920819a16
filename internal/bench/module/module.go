// Package module simulates a cellular module: AT commands on one port, call
// audio on another, and a [Network] behind it.
//
// It shares no code with the product's AT engine or bearer, so that it can
// judge them. It follows public descriptions of modules and was compared with
// none; where a vendor's string is not known, it says "simulated" in its place.
//
// Everything happens on the goroutine of [Module.Run]. Methods only leave a
// note for it, so they never block and are safe anywhere, callbacks included.
package module

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/ecall/ecall/modem"
)

// Socket is where a port appears: a [MemoryPort] or a pty.Link.
type Socket interface {
	// Plug returns the module's end. Closing that makes the port vanish.
	Plug() (io.ReadWriteCloser, error)
}

// Config describes a module.
type Config struct {
	Personality Personality
	AT          Socket
	PCM         Socket // optional
	Rate        int    // of the PCM: 8000, the default, or 16000
	Network     Network
	Tables      *modem.Tables // of the built-in modem; the bench tables if nil
	Observer    Observer
}

// Observer watches a module. Each function is optional and must not block.
type Observer struct {
	// Command and Reply get each line from and to the host, unmasked.
	Command, Reply func(line string)
	// Changed gets the state at the start and after each change.
	Changed func(State)
}

// State is what can be seen of a module from outside.
type State struct {
	Present    bool // its ports exist
	Registered bool
	RadioOn    bool
	Scanning   bool
	Calls      int
	AudioOn    bool // call audio is routed to the host
	SIM        SIM
	PINTries   int // left
	Reboots    int // for any reason
	// HostResets counts the commands that reset the module or stopped its radio.
	HostResets int
	// EmergencyDials counts the commands that asked for an emergency call,
	// whether or not one was placed.
	EmergencyDials int
}

// Module is one simulated module. It starts registered, with defaultCard.
type Module struct {
	config  Config
	workers sync.WaitGroup
	wake    chan struct{}

	mu    sync.Mutex
	notes []func()
	shown State

	// The rest belongs to Run.
	counts State
	quirks map[Quirk]int // how often each has had its chance, if it is on
	card   card
	radio  radio
	calls  []*Call
	report string // for +CEER
	at     *port
	pcm    *port
	audio  audio
	timers map[*time.Timer]bool
	boots  int // makes the timers of an earlier life void
	down   bool
	away   bool
	delay  time.Duration
	settings
	terminal
}

// New plugs the module's ports in. [Module.Run] must follow, to release them.
func New(config Config) (*Module, error) {
	if config.Rate = cmp.Or(config.Rate, narrowRate); config.Rate != narrowRate && config.Rate != wideRate {
		return nil, fmt.Errorf("a module's PCM rate is %d or %d, not %d", narrowRate, wideRate, config.Rate)
	}
	m := &Module{
		config: config,
		wake:   make(chan struct{}, 1),
		quirks: map[Quirk]int{},
		timers: map[*time.Timer]bool{},
		card:   newCard(defaultCard()),
		radio:  radio{country: defaultCountry},
	}
	m.forget()
	m.updateRegistration()
	if err := m.plug(); err != nil {
		m.unplug()
		m.workers.Wait()
		return nil, err
	}
	m.shown = m.state()
	return m, nil
}

// Run runs the module until ctx ends, and then removes its ports.
func (m *Module) Run(ctx context.Context) {
	notify(m.config.Observer.Changed, m.state())
	for {
		select {
		case <-m.wake:
			m.mu.Lock()
			notes := m.notes
			m.notes = nil
			m.mu.Unlock()
			for _, note := range notes {
				note()
				m.show()
			}
		case <-m.audio.ticks:
			m.exchangeFrame()
		case <-ctx.Done():
			for timer := range m.timers {
				timer.Stop()
			}
			m.stopAudio()
			m.unplug()
			m.workers.Wait()
			return
		}
	}
}

// State returns the state after the last thing that the module dealt with.
func (m *Module) State() State {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.shown
}

func (m *Module) state() State {
	state := m.counts
	state.Present, state.Registered, state.RadioOn = m.at != nil, m.radio.registered, !m.radio.off && !m.down
	state.Calls, state.AudioOn = len(m.calls), m.audio.call != nil && m.routesAudio()
	state.SIM, state.PINTries = m.card.sim(), m.card.tries
	return state
}

func (m *Module) show() {
	state := m.state()
	m.mu.Lock()
	changed := state != m.shown
	m.shown = state
	m.mu.Unlock()
	if changed {
		notify(m.config.Observer.Changed, state)
	}
}

func (m *Module) post(note func()) {
	m.mu.Lock()
	m.notes = append(m.notes, note)
	m.mu.Unlock()
	select {
	case m.wake <- struct{}{}:
	default:
	}
}

// later does something after a delay, unless the module reboots first.
func (m *Module) later(delay time.Duration, do func()) {
	boots := m.boots
	var timer *time.Timer
	timer = time.AfterFunc(delay, func() {
		m.post(func() {
			delete(m.timers, timer)
			if boots == m.boots {
				do()
			}
		})
	})
	m.timers[timer] = true
}

func notify[T any](observer func(T), value T) {
	if observer != nil {
		observer(value)
	}
}
