package daemon

import (
	"errors"
	"time"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/ivs"
)

// failureShownFor is how long the fault lamp blinks for a call that was given up.
const failureShownFor = time.Minute

// cabin is what the occupants were last told.
type cabin struct {
	state        ivs.State
	open         bool // an incident has begun, and its end has not been told
	prompt       audio.Prompt
	failureShown <-chan time.Time // nil unless the lamp is blinking for a failure
}

// signs returns how a state sounds and looks.
func signs(state ivs.State) (audio.Prompt, gpio.Pattern) {
	switch state {
	case ivs.Idle:
		return audio.PromptEnded, gpio.Off
	case ivs.CancelWindow:
		return audio.PromptCountdown, gpio.FastBlink
	case ivs.AwaitingRequest, ivs.Sending, ivs.AwaitingAck:
		return audio.PromptTransfer, gpio.FastBlink
	case ivs.Talking:
		return audio.PromptConnected, gpio.On
	default:
		return audio.PromptDialling, gpio.SlowBlink
	}
}

func (d *Daemon) noteProgress(progress ivs.Progress) {
	switch progress.Step {
	case ivs.StepTriggered, ivs.StepAnswering:
		d.cabin.failureShown, d.cabin.open = nil, true
		d.media = mediaView{}
	case ivs.StepFailed:
		d.cabin.failureShown = time.After(failureShownFor)
	case ivs.StepMediaDropped:
		d.audio.Announce(audio.PromptMediaDropped)
	case ivs.StepMSDDegraded:
		d.setFault(partMSD, errors.New(progress.Reason))
	default:
	}
}

// show tells the occupants and the watchers of a change of state.
func (d *Daemon) show(state ivs.State) {
	if state == d.cabin.state && (state != ivs.Idle || !d.cabin.open) {
		return
	}
	d.cabin.state, d.cabin.open = state, state != ivs.Idle
	prompt, _ := signs(state)
	if state == ivs.Idle && d.cabin.failureShown != nil {
		prompt = audio.PromptFailed
	}
	if prompt != d.cabin.prompt || state == ivs.Idle {
		d.cabin.prompt = prompt
		d.audio.Announce(prompt)
	}
	d.showLamps()
	if state == ivs.Idle {
		d.publish(control.Event{Name: control.EventIdle})
	}
}

// showLamps keeps a discreet unit dark during a call. At rest its fault lamp
// still works, since the law demands that warning.
func (d *Daemon) showLamps() {
	_, status := signs(d.cabin.state)
	fault := gpio.Off
	if d.selfTest.faulty() {
		fault = gpio.On
	}
	switch discreet := d.plan.file.Discreet; {
	case discreet && d.cabin.state != ivs.Idle:
		status, fault = gpio.Off, gpio.Off
	case !discreet && d.cabin.failureShown != nil:
		fault = gpio.FastBlink
	}
	d.lines.SetLamps(status, fault)
}
