package ivs

import "time"

// State is where the machine stands; the package comment has the diagram.
type State uint8

// The states.
const (
	Idle State = iota
	CancelWindow
	WaitingForBearer
	TakingOver // after a restart, until the bearer says whether the call is still up
	RedialWait
	Connecting
	AwaitingRequest
	Sending
	AwaitingAck
	Talking
)

var stateNames = names[State]{
	"idle", "cancel-window", "waiting-for-bearer", "taking-over", "redial-wait",
	"connecting", "awaiting-request", "sending-msd", "awaiting-ack", "talking",
}

func (s State) String() string { return stateNames.of(s) }

// MarshalText returns the state's name.
func (s State) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a state's name.
func (s *State) UnmarshalText(text []byte) error { return stateNames.parse(s, "state", text) }

func (s State) inTransfer() bool { return s == AwaitingRequest || s == Sending || s == AwaitingAck }

func (m *Machine) state() State {
	switch {
	case m.incident == nil:
		return Idle
	case m.call != nil:
		return m.call.state
	case m.incident.suspended != nil:
		return TakingOver
	case m.timers.running(timerT1):
		return CancelWindow
	case m.timers.running(timerRedial):
		return RedialWait
	default:
		return WaitingForBearer
	}
}

// Status is a view of the machine for people.
type Status struct {
	State State
	// Kind is that of the incident being served, or zero.
	Kind Kind
	// Call is the call in hand, or zero.
	Call CallID
	// Timers lists those of EN 16062 that are running, and the redial gap.
	Timers           []RunningTimer
	SIM              SIMState
	Network          Network
	ECallOnly        bool
	EmergencyNumbers []EmergencyNumber
}

// RunningTimer is a timer and the time until it expires.
type RunningTimer struct {
	Timer Timer
	Left  time.Duration
}

// Status describes the machine at now.
func (m *Machine) Status(now time.Time) Status {
	status := Status{State: m.state(), Network: m.network, ECallOnly: m.eCallOnly(), EmergencyNumbers: m.emergencyNumbers()}
	if m.incident != nil {
		status.Kind = m.incident.Kind
	}
	if m.call != nil {
		status.Call = m.call.id
	}
	if m.subscription != nil {
		status.SIM = m.subscription.SIM
	}
	for timer := range timerCount {
		shown := (timer < timerT10 || timer == timerRedial) || (timer == timerT10 && status.ECallOnly)
		if shown && m.timers.running(timer) {
			status.Timers = append(status.Timers, RunningTimer{timer, m.timers.left(timer, now)})
		}
	}
	return status
}
