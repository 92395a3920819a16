package ivs

import "time"

// Progress tells the occupants and the log what happened, and why.
type Progress struct {
	Step Step
	// Kind is what the trigger asked for, also in bench mode.
	Kind Kind
	// Reason is a sentence for people. It never holds personal data.
	Reason string
	// MessageID and Via are set for the steps of an MSD.
	MessageID uint8
	Via       Transport
	// Wait is set for StepCancelWindow, StepRedialling and StepCallBackPeriod.
	Wait time.Duration
}

func (Progress) action() {}

// Step is a point in the life of a call.
type Step string

// The steps. Each [Trigger] is answered by StepTriggered, StepJoined, StepKept or
// StepRefused, and each [Cancel] by StepCancelled or StepRefused.
const (
	StepTriggered      Step = "triggered"
	StepKept           Step = "kept"   // a running emergency call comes first
	StepJoined         Step = "joined" // it tells of the incident that is already being served
	StepRefused        Step = "refused"
	StepCancelWindow   Step = "cancel-window"
	StepCancelled      Step = "cancelled"
	StepWaiting        Step = "waiting" // for a bearer
	StepDialling       Step = "dialling"
	StepUnflagged      Step = "unflagged"
	StepAnswering      Step = "answering"
	StepNotAnswered    Step = "not-answered"
	StepResumed        Step = "resumed"
	StepConnected      Step = "connected"
	StepMSDSending     Step = "msd-sending"
	StepMSDReceived    Step = "msd-received"
	StepMSDConfirmed   Step = "msd-confirmed"
	StepMSDFailed      Step = "msd-failed"
	StepMSDDegraded    Step = "msd-degraded" // sent without a part that would not encode
	StepMSDPostponed   Step = "msd-postponed"
	StepSpeech         Step = "speech"
	StepEnded          Step = "ended"
	StepMediaDropped   Step = "media-dropped"
	StepRedialling     Step = "redialling"
	StepNoRedial       Step = "no-redial"
	StepFailed         Step = "failed" // no further attempt will be made
	StepCallBackPeriod Step = "call-back-period"
	StepCallBackOver   Step = "call-back-over"
)
