package rig

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/ivs"
)

func networkForms() []form {
	return []form{
		{"module CONTROL", strings.Join(module.ControlUsage(), "; "), func(args arguments) (Step, error) {
			control, err := module.ParseControl(args.text())
			return func(r *Rig) error { control(r.module); return nil }, err
		}},
		{"network drop", "lose the cellular call", plain(func(r *Rig) error {
			l := r.currentLine()
			if l == nil || l.bearer != ivs.Circuit {
				return errNoCall
			}
			l.call.Drop()
			return nil
		})},
		{"network delay TIME", "from dial to answer or rejection; 1s at first", func(args arguments) (Step, error) {
			delay, err := args.duration()
			return func(r *Rig) error { r.locked(func() { r.answerAfter = delay }); return nil }, err
		}},
		{"network answer|busy|congested|ring", "what becomes of cellular calls from now on", choice(map[string]reception{
			"answer": {}, "busy": {reject: module.CauseBusy}, "congested": {reject: module.CauseNoCircuit}, "ring": {ring: true},
		}, func(r *Rig, _ string, chosen reception) error {
			r.locked(func() { r.reception = chosen })
			return nil
		})},
		{"channel [codec= round-trip= loss= burst= gain= noise= echo= drift= inverted=]", "the cellular voice path; loss is in per cent, levels in dB", parseChannel},
		{"ip quality [delay= jitter= loss=]", "the packet path, one way; loss is in per cent", parseQuality},
		{"ip up|down", "the packet path", choice(map[string]bool{"up": false, "down": true}, func(r *Rig, _ string, down bool) error {
			return r.changeIP(func(c *memnet.Conditions) { c.Down = down })
		})},
	}
}

func (r *Rig) changeIP(change func(*memnet.Conditions)) error {
	if r.ip == nil {
		return errors.New("that needs a SIP PSAP in memory")
	}
	r.locked(func() {
		change(&r.conditions)
		r.ip.SetConditions(r.conditions)
	})
	return nil
}

func parseQuality(args arguments) (Step, error) {
	var delay, jitter time.Duration
	var loss float64
	length := func(into *time.Duration) func(string) error {
		return func(text string) (err error) { *into, err = arguments{text}.duration(); return err }
	}
	err := args.pairs(map[string]func(string) error{"delay": length(&delay), "jitter": length(&jitter), "loss": number(&loss, 0.01)})
	if fits := min(delay, jitter) >= 0 && max(delay, jitter) <= time.Minute && loss >= 0 && loss <= 1; !fits {
		err = errors.New("a time must be from 0s to 1m, and the loss from 0 to 100")
	}
	return func(r *Rig) error {
		return r.changeIP(func(c *memnet.Conditions) { c.Delay, c.Jitter, c.Loss = delay, jitter, loss })
	}, err
}

func number(into *float64, scale float64) func(string) error {
	return func(text string) error {
		value, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
		*into = value * scale
		return err
	}
}

// changeChannel applies KEY=VALUE words to a channel's settings.
func changeChannel(c channel.Config, args arguments) (channel.Config, error) {
	err := args.pairs(map[string]func(string) error{
		"codec":      func(name string) error { c.Codec = name; return nil },
		"round-trip": func(text string) (err error) { c.RoundTrip, err = time.ParseDuration(text); return err },
		"inverted":   func(text string) (err error) { c.Inverted, err = parseYesNo(text); return err },
		"loss":       number(&c.Loss, 0.01), "burst": number(&c.Burst, 1), "gain": number(&c.GainDB, 1),
		"noise": number(&c.NoiseDB, 1), "echo": number(&c.EchoDB, 1), "drift": number(&c.DriftPPM, 1),
	})
	if err != nil {
		return c, err
	}
	return c, c.Validate()
}

func parseChannel(args arguments) (Step, error) {
	_, err := changeChannel(DefaultChannel(), args)
	return func(r *Rig) error {
		changed, err := changeChannel(r.View().Channel, args)
		if err != nil {
			return err
		}
		r.locked(func() { r.channel = changed })
		_ = r.atDesk(func(l *line) { // with no call, it is for the next
			if l.bearer == ivs.Circuit {
				err = l.channel.Set(changed)
			}
		})
		return err
	}, err
}
