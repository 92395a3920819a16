package ivs

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

// bearerPatience is how long a call that is no emergency waits for a bearer.
const bearerPatience = time.Minute

// dialFor is the only maker of a [Dial], and so the one place where bench
// mode has to hold.
func (m *Machine) dialFor(trigger Trigger) Dial {
	dial := Dial{Kind: trigger.Kind}
	switch trigger.Kind {
	case Emergency, Ordinary:
		dial.Number, dial.Services, dial.Withhold = trigger.Number, trigger.Services, m.config.Withhold
	case Test:
		dial.Number = m.config.TestNumber
	default:
	}
	if !m.config.Live {
		dial.Kind, dial.Number, dial.Services = Ordinary, m.config.TestNumber, 0
		if trigger.Kind.CarriesMSD() {
			dial.Kind = Test
		}
	}
	return dial
}

// barred says why the call for a trigger may not be placed, or nothing.
func (m *Machine) barred(trigger Trigger) string {
	dial := m.dialFor(trigger)
	if dial.Kind.IsEmergency() {
		return ""
	}
	number := cmp.Or(dial.Number, m.numberOnSIM(dial.Kind))
	chosenByCaller := m.config.Live && trigger.Kind == Ordinary
	switch {
	case !m.config.Live && !dial.Number.Valid():
		return "bench mode has no valid test number to call"
	case !chosenByCaller && number != "" && number.MayBeEmergency(m.emergencyNumbers()):
		return "the number for this call may be an emergency number"
	case m.lacksSIM() && !m.mayUse(Packet, dial):
		return fmt.Sprintf("the SIM is %s, so only emergency calls can be made", m.subscription.SIM)
	case chosenByCaller && m.subscription != nil && m.eCallOnly():
		return "an eCall-only unit makes only emergency, test and reconfiguration calls"
	case dial.Kind == Reconfiguration && !m.mayUse(Circuit, dial):
		return "a reconfiguration call needs a cellular module"
	}
	return ""
}

func (m *Machine) numberOnSIM(kind Kind) Number {
	switch {
	case m.subscription == nil:
		return ""
	case kind == Reconfiguration:
		return m.subscription.ReconfigurationNumber
	default:
		return m.subscription.TestNumber
	}
}

// mayUse reports whether a bearer is there and suits the call at all.
func (m *Machine) mayUse(bearer Bearer, dial Dial) bool {
	if bearer == Packet && dial.Kind == Reconfiguration {
		return false
	}
	return slices.Contains(m.config.Bearers, bearer)
}

// nextBearer returns the first bearer that can take the dial now.
func (m *Machine) nextBearer(dial Dial) (Bearer, bool) {
	for _, bearer := range m.config.Bearers {
		// Only an emergency goes ahead before the card has said what may be dialled.
		cardAllows := dial.Kind.IsEmergency() || (m.subscription != nil && !m.lacksSIM())
		if m.mayUse(bearer, dial) && m.ready[bearer] && !m.incident.attempts.failedOn[bearer] && (bearer == Packet || cardAllows) {
			return bearer, true
		}
	}
	return 0, false
}

func (m *Machine) dial() {
	in := m.incident
	if in.Kind == Ordinary { // the card may have been read since the trigger
		if in.Trigger = m.classified(in.Trigger); in.Kind == Emergency {
			m.timers.stop(timerPatience)
			m.openRecord(in)
		}
	}
	if m.outlived(in) {
		m.fail(tooOld)
		return
	}
	if reason := m.barred(in.Trigger); reason != "" {
		m.fail(reason)
		return
	}
	dial := m.dialFor(in.Trigger)
	bearer, found := m.nextBearer(dial)
	if !found {
		if !in.waitTold {
			m.report(Progress{Step: StepWaiting, Reason: "the call will be placed as soon as a bearer is ready"})
		}
		in.waitTold = true
		return
	}

	m.declineRinging()
	m.dials++
	dial.Call = CallID{Bearer: bearer, Serial: m.dials}
	dial.MSD = m.nextMSD()
	if m.observed.Position.Known() && !dial.Withhold && (in.Kind.IsEmergency() || in.Kind == Test) {
		dial.Location.Known = true
		dial.Location.Latitude, dial.Location.Longitude = m.observed.Position.Degrees()
	}
	m.do(dial)
	m.openCall(&call{id: dial.Call, offered: dial.MSD != nil})
	in.waitTold = false
	in.attempts.made++
	if in.record != nil {
		in.record.Dials++
	}
	m.report(Progress{Step: StepDialling, Reason: fmt.Sprintf("%s call over %s, attempt %d", dial.Kind, bearer, in.attempts.made)})
}

func (m *Machine) onReady(e Ready) {
	if int(e.Bearer) >= len(m.ready) {
		return
	}
	m.ready[e.Bearer] = e.Ready
	if e.Ready {
		m.searchedFor(e.Bearer)
	}
}

func (m *Machine) onDialling(e Dialling) {
	if m.isCurrent(e.Call) && e.Unflagged {
		m.report(Progress{Step: StepUnflagged, Reason: "the module refused the flag or category, so this is a plain emergency call"})
	}
}

func (m *Machine) expiredPatience() { m.fail("no bearer became ready") }
