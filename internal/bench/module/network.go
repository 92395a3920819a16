package module

import "time"

// Network is the world behind a module. Its methods are called on the module's
// goroutine, and must not block.
type Network interface {
	// Setup offers a call that the host has dialled. The network answers or
	// rejects it, at once or later.
	Setup(call *Call)
	// Answered says that the host has picked up a call from [Module.Ring].
	Answered(call *Call)
	// Ended comes once for each call, whoever ended it.
	Ended(call *Call, ending Ending)
}

// FarEnd is the other party. Every 20 ms of an answered call, on the module's
// goroutine, it is given what it hears and fills in what it says, at 8 kHz.
type FarEnd interface {
	Exchange(heard, spoken *[160]int16)
}

// Cause is a release cause of TS 24.008 10.5.4.11.
type Cause uint8

// The usual causes.
const (
	CauseUnassigned       Cause = 1
	CauseNormal           Cause = 16
	CauseBusy             Cause = 17
	CauseNoResponse       Cause = 18
	CauseNoAnswer         Cause = 19
	CauseRejected         Cause = 21
	CauseNoCircuit        Cause = 34
	CauseTemporaryFailure Cause = 41

	causeRadioLost Cause = 0
)

// Ending is how a call ended. A lost radio link or a reboot has cause 0.
type Ending struct {
	ByHost bool
	Cause  Cause
}

// The eCall bits of the service category (TS 24.008 10.5.4.33).
const (
	CategoryManual    = 0x20
	CategoryAutomatic = 0x40
)

// Setup is what the network is told of a call.
type Setup struct {
	// Number is the one dialled, or the caller's. A flagged dial has none.
	Number    string
	Incoming  bool
	Emergency bool
	Category  uint8
	Withheld  bool
}

// Call is one call. Its methods do nothing once it has ended.
type Call struct {
	Setup
	module *Module

	// The rest belongs to the module's goroutine.
	index      int
	state      int
	far        FarEnd
	answeredAt time.Time
	holdsDial  bool // the dial command's result is still to come
	refusals   int  // of audio
}

func (c *Call) whileUp(do func(*Module)) {
	m := c.module
	m.post(func() {
		if m.holds(c) {
			do(m)
		}
	})
}

// Alert says that the far end is ringing.
func (c *Call) Alert() {
	c.whileUp(func(m *Module) {
		if c.state == stateDialling {
			m.advance(c, stateAlerting)
		}
	})
}

// Answer connects a call that the host dialled.
func (c *Call) Answer(far FarEnd) {
	c.whileUp(func(m *Module) {
		if !c.Incoming && c.state != stateActive {
			c.far = far
			m.connect(c)
		}
	})
}

// Reject clears the call with a cause, answered or not.
func (c *Call) Reject(cause Cause) { c.whileUp(func(m *Module) { m.clear(c, Ending{Cause: cause}) }) }

// Release clears the call normally.
func (c *Call) Release() { c.Reject(CauseNormal) }

// Drop loses the radio link.
func (c *Call) Drop() { c.Reject(causeRadioLost) }

// Ring calls the module. The call ends with [CauseNoResponse] if the module is
// not registered, and with [CauseNoAnswer] after a minute.
func (m *Module) Ring(from string, far FarEnd) *Call {
	c := &Call{Setup: Setup{Number: from, Incoming: true, Withheld: from == ""}, module: m, far: far}
	m.post(func() { m.offer(c) })
	return c
}
