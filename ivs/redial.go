package ivs

import "fmt"

// afterCall decides what follows a call that the IVS did not end itself.
func (m *Machine) afterCall(c *call, cause Cause) {
	in := m.incident
	if !c.callBack && !in.inherited && cause != Forbidden && m.fallBack(c, cause) {
		return
	}
	redial, reason := m.redialRule(c, cause)
	if cause == Released && !redial {
		m.dropKept(c)
	}
	switch {
	case redial:
		m.scheduleRedial(c, reason)
	case c.connected || c.delivered || c.callBack:
		m.settle(reason)
	default:
		m.fail(reason)
	}
}

// redialRule is the table of EN 16062 on how a call ended.
func (m *Machine) redialRule(c *call, cause Cause) (redial bool, reason string) {
	in := m.incident
	switch {
	case cause == Forbidden:
		return false, "the bearer's guard forbids this call"
	case !in.Kind.IsEmergency():
		return false, fmt.Sprintf("%s; only emergency calls are redialled", cause)
	case in.inherited:
		return false, "the call was taken over with no trigger on record"
	case c.delivered && !c.connected:
		return false, "the PSAP has the MSD but cannot talk now, and may call back"
	case c.delivered:
		return false, "the MSD was acknowledged"
	case c.callBack && c.interruptedRedial && (!in.reached || !c.connected):
		return true, "the emergency call is still owed"
	case c.callBack && (!c.requested || in.delivered):
		return false, "a call-back ended"
	case !c.connected:
		return true, fmt.Sprintf("the call never connected (%s)", cause)
	case !in.Kind.CarriesMSD():
		return false, "the call was answered"
	case cause == Released && c.timedOut:
		return false, "the PSAP released the call after the MSD phase"
	default:
		return true, fmt.Sprintf("the call was %s before the MSD was acknowledged", cause)
	}
}

// fallBack moves an incident to the other bearer at once, if this call failed
// to connect or lost its packet path.
func (m *Machine) fallBack(c *call, cause Cause) bool {
	in := m.incident
	pathLost := c.connected && c.id.Bearer == Packet && cause == Dropped
	if !pathLost && (c.connected || c.delivered) {
		return false
	}
	in.attempts.failedOn[c.id.Bearer] = true
	bearer, found := m.nextBearer(m.dialFor(in.Trigger))
	if !found {
		return false
	}
	if pathLost {
		in.attempts.repeats, in.attempts.until = 0, m.now.Add(m.config.Redial.AfterDrop)
		m.report(Progress{Step: StepMediaDropped, Reason: "the packet path was lost; only speech goes on"})
	}
	m.report(Progress{Step: StepRedialling, Reason: fmt.Sprintf("%s over %s, so trying %s", cause, c.id.Bearer, bearer)})
	return true
}

func (m *Machine) scheduleRedial(c *call, reason string) {
	rules, tries := m.config.Redial, &m.incident.attempts
	if c.connected && !c.interruptedRedial {
		tries.drops++
		tries.repeats, tries.until = 0, m.now.Add(rules.AfterDrop)
	}
	gap := rules.Gaps[min(tries.repeats, len(rules.Gaps)-1)]
	if tries.repeats == 0 && !tries.until.IsZero() {
		gap = min(gap, max(tries.until.Sub(m.now), 0)) // a drop is always worth one repeat
	}
	switch {
	case tries.repeats >= rules.Repeats || tries.drops > rules.Repeats:
		m.fail(fmt.Sprintf("%s, and all %d repeats are used up", reason, rules.Repeats))
	case tries.repeats > 0 && !tries.until.IsZero() && m.now.Add(gap).After(tries.until):
		m.fail(fmt.Sprintf("%s, and %s after the drop the line must be free for a call-back", reason, rules.AfterDrop))
	default:
		tries.repeats++
		tries.failedOn = [Packet + 1]bool{}
		m.start(timerRedial, gap)
		m.report(Progress{Step: StepRedialling, Reason: reason, Wait: gap})
	}
}

// settle ends an incident that needs no further dial.
func (m *Machine) settle(reason string) {
	m.report(Progress{Step: StepNoRedial, Reason: reason})
	m.finish(OutcomeCompleted)
}
