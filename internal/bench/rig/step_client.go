package rig

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

// clientForms are what the ecall command can do to a daemon.
func clientForms() []form {
	return []form{
		{"trigger KIND [occupants= delta-v-x= delta-v-y= impact= rollover=]", "as ecall trigger", parseTrigger},
		{"dial NUMBER|SERVICES", "as ecall dial", parseDial},
		{"cancel", "as ecall cancel", plain((*Rig).cancel)},
		{"media allow|deny|add|remove MEDIUM", "as ecall media", parseMedia},
		{"text WORDS", "type a line of real-time text", parseWrite(control.Text, "\n")},
		{"message WORDS", "send a message", parseWrite(control.Message, "")},
		{"send NAME BYTES", "send a file of that size", parseSend},
	}
}

func (r *Rig) ask(do func(control.Daemon) error) error {
	daemon, err := r.Daemon()
	if err != nil {
		return err
	}
	return do(daemon)
}

// A refusal is the daemon's answer, which the timeline shows, and no failure of the step.
func answered(_ control.Event, err error) error {
	if errors.Is(err, control.ErrRefused) {
		return nil
	}
	return err
}

func (r *Rig) trigger(trigger control.Trigger) error {
	return r.ask(func(d control.Daemon) error { return answered(d.Trigger(r.ctx, trigger)) })
}

func (r *Rig) cancel() error {
	return r.ask(func(d control.Daemon) error { return answered(d.Cancel(r.ctx)) })
}

func integer[T uint8 | int16](into **T) func(string) error {
	return func(text string) error {
		value, err := strconv.Atoi(text)
		if *into = new(T(value)); int(**into) != value {
			return strconv.ErrRange
		}
		return err
	}
}

func parseYesNo(text string) (bool, error) {
	if text != "yes" && text != "no" {
		return false, errors.New("want yes or no")
	}
	return text == "yes", nil
}

func parseTrigger(args arguments) (Step, error) {
	var t control.Trigger
	if len(args) == 0 {
		return nil, errors.New("the kind is missing")
	}
	err := errors.Join(t.Kind.UnmarshalText([]byte(args[0])), args[1:].pairs(map[string]func(string) error{
		"occupants": integer(&t.Occupants), "delta-v-x": integer(&t.DeltaVX), "delta-v-y": integer(&t.DeltaVY),
		"impact": func(text string) error {
			t.Impact = new(msd.ImpactLocation)
			return t.Impact.UnmarshalText([]byte(text))
		},
		"rollover": func(text string) error {
			rolled, err := parseYesNo(text)
			t.Rollover = &rolled
			return err
		},
	}))
	return func(r *Rig) error { return r.trigger(t) }, err
}

func parseDial(args arguments) (Step, error) {
	t := control.Trigger{Kind: ivs.Emergency}
	var err error
	if t.Services.UnmarshalText([]byte(args.text())) != nil || t.Services == 0 {
		t.Kind = ivs.Ordinary
		t.Number, err = ivs.ParseNumber(args.text())
	}
	return func(r *Rig) error { return r.trigger(t) }, err
}

func (r *Rig) media(request control.MediaRequest) error {
	return r.ask(func(d control.Daemon) error { return d.Media(r.ctx, request) })
}

func parseMedia(args arguments) (Step, error) {
	if len(args) != 2 {
		return nil, errors.New("an action and a medium are needed")
	}
	request := control.MediaRequest{Action: control.MediaAction(strings.ToLower(args[0])), Medium: control.Medium(strings.ToLower(args[1]))}
	actions := []control.MediaAction{control.MediaAllow, control.MediaDeny, control.MediaAdd, control.MediaRemove}
	return func(r *Rig) error { return r.media(request) }, cmp.Or(
		media.ParseName(new(control.MediaAction), "action", []byte(args[0]), actions...),
		new(media.Medium).UnmarshalText([]byte(args[1])))
}

func parseWrite(medium control.Medium, ending string) func(arguments) (Step, error) {
	return func(args arguments) (Step, error) {
		if len(args) == 0 {
			return nil, errors.New("there are no words")
		}
		return func(r *Rig) error {
			return r.media(control.MediaRequest{Action: control.MediaWrite, Medium: medium, Text: args.text() + ending})
		}, nil
	}
}

func parseSend(args arguments) (Step, error) {
	if len(args) != 2 {
		return nil, errors.New("a name and a size are needed")
	}
	size, err := strconv.ParseUint(args[1], 10, 24)
	return func(r *Rig) error {
		return r.ask(func(d control.Daemon) error {
			file, content := control.File{Name: args[0], Size: int64(size)}, bytes.NewReader(make([]byte, size))
			return d.SendFile(r.ctx, file, content, func(int64) {})
		})
	}, wrong(err, "the size (under 16 MiB)")
}
