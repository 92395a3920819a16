package profile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

var errNoCommand = errors.New(`an entry has no command: want { at = "AT..." }`)

func (p Profile) steps() map[string][]Step {
	return map[string][]Step{
		"init": p.Init, "hang_up": p.HangUp,
		"audio.on": p.Audio.On, "audio.off": p.Audio.Off, "audio.query": p.Audio.Query,
		"modem.enable": p.Modem.Enable, "modem.disable": p.Modem.Disable, "modem.load": p.Modem.Load,
		"modem.reload": p.Modem.Reload, "modem.push": p.Modem.Push, "modem.stop": p.Modem.Stop,
	}
}

func (p Profile) dials() map[string][]DialStep {
	return map[string][]DialStep{
		"dial.manual": p.Dial.Manual, "dial.automatic": p.Dial.Automatic, "dial.category": p.Dial.Category,
		"dial.test": p.Dial.Test, "dial.reconfiguration": p.Dial.Reconfiguration,
	}
}

func (p Profile) matches() map[string]Matches {
	return map[string]Matches{
		"events.call": p.Events.Call, "events.connected": p.Events.Connected, "events.ended": p.Events.Ended,
		"events.card": p.Events.Card, "events.restarted": p.Events.Restarted, "audio.is_on": p.Audio.IsOn,
		"modem.requested": p.Modem.Requested, "modem.received": p.Modem.Received,
		"modem.acknowledged": p.Modem.Acknowledged, "modem.failed": p.Modem.Failed,
	}
}

// check finds the mistakes that no single value shows, and names their key.
func (p Profile) check() (key string, err error) {
	var dialNames []string
	dials, steps, matches := p.dials(), p.steps(), p.matches()
	for _, key := range slices.Sorted(maps.Keys(dials)) {
		for _, step := range dials[key] {
			if step.AT.text == "" {
				return key, errNoCommand
			}
			dialNames = append(dialNames, extendedName(step.AT.text))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(steps)) {
		if err := checkSteps(steps[key], key, dialNames); err != nil {
			return key, err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(matches)) {
		if slices.ContainsFunc(matches[key], func(m Match) bool { return m.Line.form == nil }) {
			return key, errors.New(`an entry has no line: want { line = "..." }`)
		}
	}
	if len(p.HangUp) == 0 {
		return "hang_up", errors.New("at least one command is needed")
	}
	return "", nil
}

func checkSteps(steps []Step, key string, dialNames []string) error {
	takesMSD, loads := false, key == "modem.load" || key == "modem.reload"
	for _, step := range steps {
		if step.AT.text == "" {
			return errNoCommand
		}
		if name := extendedName(step.AT.text); name != "" && slices.Contains(dialNames, name) {
			return fmt.Errorf("AT%s is also under [dial], so it could place a call", name)
		}
		if key != "hang_up" && hangUps.MatchString(step.AT.text) {
			return fmt.Errorf("%s ends a call, so it belongs in hang_up", step.AT.text)
		}
		takesMSD = takesMSD || step.Prompted || strings.Contains(step.AT.text, msdField)
	}
	switch {
	case takesMSD && !loads:
		return errors.New("only modem.load and modem.reload are given the MSD")
	case !takesMSD && loads && len(steps) > 0:
		return errors.New("no command takes the MSD: want {msd} or prompted = true")
	}
	return nil
}
