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

func (m *Machine) onTrigger(trigger Trigger) {
	trigger = m.classified(trigger)
	if reason := m.refusal(trigger); reason != "" {
		m.report(Progress{Step: StepRefused, Kind: trigger.Kind, Reason: reason})
		return
	}
	running, next := m.incident, m.newIncident(trigger)
	switch {
	case running == nil:
	case !running.Kind.IsEmergency():
		m.abandon(StepEnded, "an emergency call takes priority")
	case m.call != nil || running.suspended != nil:
		m.keep(next)
		return
	case m.renews(next):
		return
	}
	m.begin(next)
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
	if suspended := m.incident.suspended; suspended != nil && suspended.Bearer == Circuit {
		m.unwantedCall = true
	}
	m.report(Progress{Step: step, Reason: reason})
	m.finish(OutcomeCancelled)
}
