package ivs

import "time"

type ignition struct {
	reported, off bool
	lostAt        time.Time // zero unless it was seen to go off
}

func (i *ignition) set(on bool, now time.Time) {
	if !on && i.reported && !i.off {
		i.lostAt = now
	}
	i.reported, i.off = true, !on
}

func (i *ignition) allowsCrash(now time.Time, grace time.Duration) bool {
	return !i.off || (!i.lostAt.IsZero() && now.Sub(i.lostAt) <= grace)
}

// rank orders the kinds for the one place in the queue.
func (k Kind) rank() int {
	switch k {
	case Automatic:
		return 3
	case Manual:
		return 2
	case Emergency:
		return 1
	default:
		return 0
	}
}

func (m *Machine) onTrigger(trigger Trigger) {
	trigger = m.classified(trigger)
	if reason := m.refusal(trigger); reason != "" {
		m.report(Progress{Step: StepRefused, Kind: trigger.Kind, Reason: reason})
		return
	}
	running := m.incident
	switch {
	case running == nil:
	case !running.Kind.IsEmergency():
		m.abandon(StepEnded, "an emergency call takes priority")
	case m.call != nil || running.suspended != nil:
		m.keep(trigger)
		return
	case trigger.Kind.rank() > running.Kind.rank() || running.Kind == Emergency:
		m.finish(OutcomeSuperseded)
	default:
		m.renew(trigger)
		return
	}
	m.begin(m.newIncident(trigger))
	m.report(Progress{Step: StepTriggered})
	// Someone who presses while an emergency is unserved has waited enough.
	hurried := running != nil && running.Kind.IsEmergency()
	if trigger.Kind == Manual && m.config.Timers.T1 > 0 && !hurried {
		m.start(timerT1, m.config.Timers.T1)
		m.report(Progress{Step: StepCancelWindow, Wait: m.config.Timers.T1})
	}
}

// refusal says why a trigger cannot be served, or nothing.
func (m *Machine) refusal(trigger Trigger) string {
	switch {
	case trigger.Kind < Manual || trigger.Kind > Ordinary:
		return "the trigger names no kind of call"
	case trigger.Number != "" && !trigger.Number.Valid(), trigger.Kind == Ordinary && trigger.Number == "":
		return "that is not a telephone number"
	case trigger.Kind == Automatic && !m.ignition.allowsCrash(m.now, m.config.Timers.IgnitionGrace):
		return "no automatic eCall with the ignition off"
	case !trigger.Kind.IsEmergency() && m.incident != nil:
		return "another call is in progress"
	}
	return m.barred(trigger)
}

// keep holds a trigger until the running emergency call is over, which it
// must not disturb.
func (m *Machine) keep(trigger Trigger) {
	if m.kept == nil || trigger.Kind.rank() > m.kept.Kind.rank() {
		m.kept = m.newIncident(trigger)
	}
	m.report(Progress{Step: StepKept, Kind: trigger.Kind, Reason: "an emergency call is already in progress"})
}

// renew answers a trigger between two attempts: the series starts again, now.
func (m *Machine) renew(trigger Trigger) {
	m.incident.attempts = attempts{made: m.incident.attempts.made}
	m.timers.stop(timerT1, timerRedial)
	m.report(Progress{Step: StepTriggered, Kind: trigger.Kind, Reason: "joins the eCall that is being placed"})
}

// serveKept dials for a kept trigger once no call is in its way.
func (m *Machine) serveKept() {
	kept, running := m.kept, m.incident
	if kept == nil || m.call != nil || (running != nil && running.suspended != nil) {
		return
	}
	m.kept = nil
	if running != nil {
		if kept.Kind.rank() <= running.Kind.rank() && running.Kind != Emergency {
			m.renew(kept.Trigger)
			return
		}
		m.finish(OutcomeSuperseded)
	}
	m.begin(kept)
	m.report(Progress{Step: StepTriggered, Reason: "kept from during the last call"})
}

func (m *Machine) onCancel() {
	switch {
	case m.incident == nil:
		m.report(Progress{Step: StepRefused, Reason: "there is no call to cancel"})
	case m.incident.Kind.IsEmergency() && !m.timers.running(timerT1):
		m.report(Progress{Step: StepRefused, Reason: "only the PSAP can end an emergency call once the cancel window is over"})
	default:
		m.abandon(StepCancelled, "cancelled")
	}
}

// abandon gives up an incident that is not, or not yet, an emergency call.
func (m *Machine) abandon(step Step, reason string) {
	if m.call != nil {
		m.do(HangUp{Call: m.call.id})
		m.closeCall()
	}
	m.report(Progress{Step: step, Reason: reason})
	m.finish(OutcomeCancelled)
}
