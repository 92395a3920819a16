package ivs

import (
	"time"

	"github.com/ecall/ecall/msd"
)

// Event is something that happened; see [Machine.Handle].
type Event interface{ event() }

// Action is something that the machine wants done.
type Action interface{ action() }

// Machine is the state of one in-vehicle system. It is not safe for
// concurrent use.
type Machine struct {
	config Config
	now    time.Time
	timers timers
	out    []Action

	incident *incident // being served
	call     *call     // of that incident
	kept     *incident // triggered while an emergency call was running
	recent   *incident // what a call-back is about
	stray    *strayCall
	ringing  CallID
	dials    uint32
	records  []*record

	ready        [Packet + 1]bool
	subscription *Subscription // nil until the card has been read
	network      Network
	netNumbers   NetworkNumbers
	standby      *Standby // the last one sent
	ignition     ignition
	observed     Observed
	observedAt   time.Time

	unsaved bool
	erased  bool // a record, since the last snapshot
	owed    bool // the last snapshot would lead to a dial
	// unwantedCall is true if the module may still hold a call from before a
	// restart that has since been given up.
	unwantedCall bool
	// timersGuessed is true while T9 and T10 rest on one downtime that the time of day may correct.
	timersGuessed bool
}

// New returns a machine at rest.
func New(config Config) *Machine {
	return &Machine{
		config:   config.WithDefaults(),
		observed: Observed{Position: msd.UnknownPosition, Direction: msd.UnknownDirection},
	}
}

// Handle applies the timers that are due at now, then event, and returns what
// to do, in order. The times must come from a clock that never jumps, such as
// the monotonic reading of time.Now; the time of day comes by [Observed].
func (m *Machine) Handle(now time.Time, event Event) []Action {
	m.now, m.out = now, nil
	if observed, ok := event.(Observed); ok {
		m.observe(observed) // first, so that a timer that dials uses it
	}
	m.expireTimers()
	m.apply(event)
	m.advance()
	m.eraseRecords()
	m.updateStandby()
	m.saveIfChanged()
	return m.out
}

// Deadline returns when the machine next needs a [Tick], if at all.
func (m *Machine) Deadline() (time.Time, bool) {
	next, running := m.timers.next()
	return m.timers[next], running
}

func (m *Machine) apply(event Event) {
	switch e := event.(type) {
	case Trigger:
		m.onTrigger(e)
	case Cancel:
		m.onCancel()
	case Ignition:
		m.ignition.set(e.On, m.now)
	case Resume:
		m.onResume(e)
	case Ready:
		m.onReady(e)
	case Subscription:
		m.subscription = &e
	case Network:
		m.onNetwork(e)
	case NetworkNumbers:
		m.netNumbers = e
	case Incoming:
		m.onIncoming(e.Call)
	case Found:
		m.onFound(e.Call)
	case Dialling:
		m.onDialling(e)
	case Connected:
		m.onConnected(e)
	case Ended:
		m.onEnded(e)
	case MSDRequested:
		m.onMSDRequested(e)
	case MSDReceived:
		m.onMSDReceived(e)
	case Acknowledged:
		m.onAcknowledged(e)
	case TransportFailed:
		m.onTransportFailed(e)
	}
}

// advance starts whatever the last event has made possible.
func (m *Machine) advance() {
	m.takeOverStray()
	m.serveKept()
	if m.incident != nil && m.state() == WaitingForBearer {
		m.dial()
	}
	m.answerRinging()
}

func (m *Machine) do(action Action) { m.out = append(m.out, action) }

// report tells of a step of the incident being served. Every change that must
// outlive a restart is reported, so this also marks the state for saving.
func (m *Machine) report(progress Progress) {
	if progress.Kind == 0 && m.incident != nil {
		progress.Kind = m.incident.Kind
	}
	m.unsaved = m.unsaved || !progress.Step.changesNothing()
	m.do(progress)
}

func (s Step) changesNothing() bool {
	return s == StepRefused || s == StepNotAnswered || s == StepMSDPostponed
}

// isCurrent reports whether news of id is about the call in hand.
func (m *Machine) isCurrent(id CallID) bool { return m.call != nil && m.call.id == id }
