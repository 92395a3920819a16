package ivs_test

import (
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

var incidents = flag.Uint64("incidents", 10_000, "how many random incidents TestSimulation plays")

func TestSimulation(t *testing.T) {
	var total tally
	for seed := range *incidents {
		w := newWorld(seed)
		w.play()
		require.Empty(t, w.violations, "seed %d", seed)
		total.dials += w.dials
		total.hangUps += w.hangUps
		total.transfers += w.transfers
		total.events += w.events
	}
	t.Logf("%d incidents: %+v", *incidents, total)
	require.Greater(t, uint64(total.transfers), *incidents/2, "the disorder must reach the MSD phase")
	require.Greater(t, uint64(total.hangUps), *incidents/20)
}

type tally struct{ events, dials, transfers, hangUps int }

// judge checks the promises of the machine from outside.
type judge struct {
	tally
	config     ivs.Config
	now        time.Time
	violations []string

	triggered, emergencyTriggered bool
	owed                          bool // an accepted emergency trigger has had no dial
	kept                          bool // one waits for the end of a call
	listed                        bool // the card's emergency number is known

	current     ivs.CallID
	currentKind ivs.Kind // as asked for by the trigger
	callBegan   time.Time
	connected   bool
	mutedSince  time.Time
	speechSince time.Time
	starvedMute time.Duration // muted since the last 10 s of speech
}

func (j *judge) violated(format string, args ...any) {
	j.violations = append(j.violations, fmt.Sprintf("at %d: ", j.now.Unix())+fmt.Sprintf(format, args...))
}

func (j *judge) watch(event ivs.Event, actions []ivs.Action) {
	j.events++
	if _, restarted := event.(ivs.Resume); !restarted {
		j.checkMuting()
	}
	switch e := event.(type) {
	case ivs.Trigger:
		j.triggered = true
		j.emergencyTriggered = j.emergencyTriggered || e.Kind.IsEmergency() || e.Number == "112"
	case ivs.Subscription:
		j.listed = len(e.EmergencyNumbers) > 0
	case ivs.Resume:
		j.closeCall()
		j.listed = false
	case ivs.Found:
		j.current = e.Call
	case ivs.Ended:
		if e.Call == j.current {
			j.kept = j.kept && (e.Cause != ivs.Released || !j.connected)
			j.closeCall()
		}
	}
	for _, action := range actions {
		j.watchAction(event, action)
	}
}

func (j *judge) watchAction(event ivs.Event, action ivs.Action) {
	switch a := action.(type) {
	case ivs.Dial:
		j.checkDial(a)
		j.owed, j.kept = false, false
		j.current, j.callBegan = a.Call, j.now
	case ivs.Answer:
		j.current, j.callBegan, j.currentKind = a.Call, j.now, ivs.Emergency
	case ivs.HangUp:
		if a.Call == j.current {
			j.checkHangUp(event)
			j.closeCall()
		}
	case ivs.OpenAudio:
		j.connected, j.mutedSince, j.starvedMute = true, j.now, 0
	case ivs.Speech:
		j.watchSpeech(a.On)
	case ivs.SendMSD:
		j.transfers++
	case ivs.Progress:
		j.watchProgress(a)
	}
}

func (j *judge) watchProgress(p ivs.Progress) {
	// Only a bench may find later that its test call cannot be placed.
	accepted := p.Kind.IsEmergency() && j.config.Live
	switch p.Step {
	case ivs.StepTriggered:
		j.owed = j.owed || accepted
	case ivs.StepKept:
		j.kept = j.kept || accepted
	case ivs.StepCancelled:
		j.owed = j.owed && p.Kind != ivs.Manual
	case ivs.StepDialling:
		j.currentKind = p.Kind
	case ivs.StepRefused:
		excused := p.Reason == "no automatic eCall with the ignition off" || p.Reason == "only the PSAP can end an emergency call once the cancel window is over"
		if accepted && !excused {
			j.violated("refused an emergency: %s", p.Reason)
		}
	default:
	}
}

func (j *judge) checkDial(dial ivs.Dial) {
	j.dials++
	switch {
	case j.current != (ivs.CallID{}):
		j.violated("dialled during a call")
	case !j.triggered || (dial.Kind.IsEmergency() && !j.emergencyTriggered):
		j.violated("%s dial without its trigger", dial.Kind)
	case !j.config.Live && dial.Kind != ivs.Test && dial.Kind != ivs.Ordinary:
		j.violated("%s dial in bench mode", dial.Kind)
	case !j.config.Live && dial.Number != "5550100" && (dial.Number != "116117" || j.listed):
		j.violated("bench mode dialled %q", dial.Number)
	}
}

func (j *judge) checkHangUp(event ivs.Event) {
	j.hangUps++
	if ack, ok := event.(ivs.Acknowledged); ok && ack.Call == j.current && ack.Value&3 == 2 {
		j.kept = j.kept && !j.connected
		return
	}
	if j.currentKind.IsEmergency() && j.now.Sub(j.callBegan) < j.config.Timers.T2 {
		j.violated("hung up without a clear-down or T2")
	}
}

func (j *judge) watchSpeech(on bool) {
	if on {
		j.starvedMute += j.now.Sub(j.mutedSince)
		j.mutedSince, j.speechSince = time.Time{}, j.now
		return
	}
	if j.now.Sub(j.speechSince) >= 10*time.Second {
		j.starvedMute = 0
	}
	j.mutedSince = j.now
}

func (j *judge) checkMuting() {
	if !j.connected || j.mutedSince.IsZero() {
		return
	}
	timers, muted := j.config.Timers, j.now.Sub(j.mutedSince)
	if muted > timers.T5+timers.T7+timers.T6 {
		j.violated("muted for %s", muted)
	}
	if j.starvedMute >= timers.T7 {
		j.violated("muted again after %s with no turn for speech", j.starvedMute)
	}
}

func (j *judge) closeCall() { j.current, j.connected = ivs.CallID{}, false }

func (j *judge) atRest() {
	if j.owed || j.kept {
		j.violated("a trigger led to no dial")
	}
}
