package sippsap

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"mime"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/media"
)

// Usage lists the lines that [ParseCommand] reads.
const Usage = `answer ack|no-ack|negative-ack|wrong-ack|busy-486|busy-600|busy-603|busy-no-ack|refuse|silent|trying|ring
ring-for DURATION
challenge on|off
accept all|none|MEDIUM...
request-msd
request ACTION [DATATYPE]
bye
call-back [MEDIUM...]
add MEDIUM [send|receive|both]
remove MEDIUM
text WORDS
message WORDS
file NAME BYTES
dead on|off
send FLAW`

const maxMadeUpFile = 16 << 20

// Command is a change of behaviour or an operator's action, ready to be done.
type Command func(*PSAP) error

// ParseCommand reads one line of the form in [Usage]. It needs no PSAP, so a
// scenario can be checked before it runs.
func ParseCommand(line string) (Command, error) {
	verb, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
	verb, rest = strings.ToLower(verb), strings.TrimSpace(rest)
	usages := strings.Split(Usage, "\n")
	i := slices.IndexFunc(usages, func(usage string) bool { return strings.Fields(usage)[0] == verb })
	if i < 0 {
		return nil, fmt.Errorf("unknown PSAP command %.40q: want one of\n%s", verb, Usage)
	}
	command, err := parseBehaviour(verb, rest)
	if command == nil {
		command, err = parseAction(verb, rest)
	}
	if err != nil {
		return nil, fmt.Errorf("%w (usage: %s)", err, usages[i])
	}
	return command, nil
}

// Do parses a line and does it.
func (p *PSAP) Do(line string) error {
	command, err := ParseCommand(line)
	if err != nil {
		return err
	}
	return command(p)
}

func parseBehaviour(verb, rest string) (Command, error) {
	set := func(change func(*Behaviour)) Command {
		return func(p *PSAP) error {
			behaviour := p.Behaviour()
			change(&behaviour)
			p.setBehaviour(behaviour)
			return nil
		}
	}
	switch verb {
	case "answer":
		var answer Answer
		err := answer.UnmarshalText([]byte(rest))
		return set(func(b *Behaviour) { b.Answer = answer }), err
	case "ring-for":
		duration, err := time.ParseDuration(rest)
		return set(func(b *Behaviour) { b.RingFor = duration }), err
	case "challenge":
		on, err := parseSwitch(rest)
		return set(func(b *Behaviour) { b.Challenge = on }), err
	case "accept":
		accepted, err := parseMedia(cmp.Or(rest, "?"))
		rejected := slices.DeleteFunc(media.All(), func(m media.Medium) bool { return slices.Contains(accepted, m) })
		return set(func(b *Behaviour) { b.Reject = rejected }), err
	}
	return nil, nil
}

func parseAction(verb, rest string) (Command, error) {
	first, second, _ := strings.Cut(rest, " ")
	second = strings.TrimSpace(second)
	var medium media.Medium
	switch verb {
	case "request-msd":
		return (*PSAP).RequestMSD, demand(rest == "")
	case "bye":
		return (*PSAP).HangUp, demand(rest == "")
	case "request":
		return func(p *PSAP) error { return p.Request(body.Request{Action: body.Action(first), Datatype: second}) }, demand(first != "")
	case "call-back":
		offer, err := parseMedia(rest)
		return func(p *PSAP) error { return p.CallBack(offer...) }, err
	case "add":
		var direction media.Direction
		err := cmp.Or(medium.UnmarshalText([]byte(first)), direction.UnmarshalText([]byte(cmp.Or(second, "both"))))
		return func(p *PSAP) error { return p.Media().Add(medium, direction) }, err
	case "remove":
		err := medium.UnmarshalText([]byte(rest))
		return func(p *PSAP) error { return p.Media().Remove(medium) }, err
	case "text":
		return func(p *PSAP) error { return p.Media().SendText(rest + "\n") }, demand(rest != "")
	case "message":
		return func(p *PSAP) error { return p.Media().SendMessage(rest) }, demand(rest != "")
	case "file":
		size, err := strconv.Atoi(second)
		return func(p *PSAP) error { return p.Media().SendFile(madeUpFile(first, size)) }, demand(err == nil && size > 0 && size <= maxMadeUpFile)
	case "dead":
		on, err := parseSwitch(rest)
		return func(p *PSAP) error { p.setDead(on); return nil }, err
	}
	var flaw Flaw
	err := flaw.UnmarshalText([]byte(rest))
	return func(p *PSAP) error { return p.sendFlawed(flaw) }, err
}

func demand(ok bool) error {
	if !ok {
		return errors.New("wrong arguments")
	}
	return nil
}

func parseSwitch(text string) (bool, error) {
	var word string
	err := media.ParseName(&word, "setting", []byte(text), "on", "off")
	return word == "on", err
}

func parseMedia(text string) ([]media.Medium, error) {
	switch strings.ToLower(text) {
	case "all":
		return media.All(), nil
	case "none":
		return nil, nil
	}
	names := strings.Fields(strings.ReplaceAll(text, ",", " "))
	list := make([]media.Medium, len(names))
	for i, name := range names {
		if err := list[i].UnmarshalText([]byte(name)); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// madeUpFile reads nothing from disk, so that a console cannot be made to.
func madeUpFile(name string, size int) media.Upload {
	content := make([]byte, size)
	for i := range content {
		content[i] = byte(i % 251)
	}
	return media.Upload{Name: name, Type: mime.TypeByExtension(path.Ext(name)), Size: int64(size), Content: bytes.NewReader(content)}
}
