package console

import (
	"cmp"
	"crypto/rand"
	"slices"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

const (
	mostLines     = 1000 // and as many again of polling, which so never crowds out a call
	mostLineRunes = 300
	mostLevels    = 5 * 60 * 50 // five minutes of calls
)

// Journal is what a console remembers of a timeline. It has a bounded size.
type Journal struct {
	run string // tells a page that its history is of another journal

	mu           sync.Mutex
	serial       uint64
	polling      rig.Polling
	lines, polls history[line]
	levels       history[level]
	msd          *msdScene
	cabin, desk  chat
	bearer       ivs.Bearer
	called       bool
}

// line is an entry as the page gets it.
type line struct {
	Serial  uint64     `json:"serial"`
	At      int64      `json:"at"`
	Source  rig.Source `json:"source"`
	Name    string     `json:"name"`
	Text    string     `json:"text"`
	Message string     `json:"message,omitzero"` // that the PSAP's modem sends
	Seconds string     `json:"seconds,omitzero"` // from the answer to an MSD
	Sound   string     `json:"sound,omitzero"`   // that is heard
	Polling bool       `json:"polling,omitzero"`
}

// news is what a page lacks. The MSD and the chats come whole.
type news struct {
	Run    string    `json:"run"`
	Serial uint64    `json:"serial"`
	Lines  []line    `json:"lines"`
	Levels []level   `json:"levels"`
	MSD    *msdScene `json:"msd"`
	Cabin  chat      `json:"cabin_chat"`
	Desk   chat      `json:"desk_chat"`
}

// NewJournal returns an empty journal.
func NewJournal() *Journal {
	return &Journal{run: rand.Text(), lines: history[line]{most: mostLines}, polls: history[line]{most: mostLines}, levels: history[level]{most: mostLevels}}
}

// Add is for [rig.Config.Observe].
func (j *Journal) Add(e rig.Entry) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.serial++
	text := []rune(textfile.Printable(e.Text))
	if len(text) > mostLineRunes {
		text = append(text[:mostLineRunes], '…')
	}
	l := line{
		Serial: j.serial, At: e.At.Milliseconds(), Source: e.Source, Name: e.Name, Text: string(text),
		Message: e.Fields["message"], Seconds: e.Fields["seconds"], Sound: e.Fields["sound"], Polling: j.polling.Is(e),
	}
	if l.Polling {
		j.polls.add(j.serial, l)
	} else {
		j.lines.add(j.serial, l)
	}
	j.interpret(e)
}

func (j *Journal) interpret(e rig.Entry) {
	switch text := e.Fields["text"]; {
	case e.Source == rig.Network && (e.Name == "dial" || e.Name == "invite"):
		j.msd, j.called, j.bearer = nil, true, ivs.Circuit // the last caller's data must not pass for this one's
		if j.cabin, j.desk = nil, nil; e.Name == "invite" {
			j.bearer = ivs.Packet
		}
	case e.Source == rig.PSAP && e.Bytes != nil:
		j.msd = describeMSD(e)
	case e.Source == rig.PSAP && e.Name == "typed":
		j.desk.say(text)
	case e.Source == rig.PSAP:
		j.desk.hear(e.Name, text)
	case e.Source == rig.Daemon:
		j.cabin.hear(e.Name, text)
	}
}

// Tap is for [rig.Config.Tap].
func (j *Journal) Tap(at time.Duration, uplink, downlink *modem.Frame) {
	measured := measure(at, uplink, downlink)
	j.mu.Lock()
	defer j.mu.Unlock()
	j.serial++
	j.levels.add(j.serial, measured)
}

func (j *Journal) typedInVehicle(text string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.cabin.say(text)
}

func (j *Journal) lastCall() (bearer ivs.Bearer, called bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.bearer, j.called
}

// since returns all to a page that knows another run.
func (j *Journal) since(run string, serial uint64) news {
	if run != j.run {
		serial = 0
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	lines := append(j.lines.after(serial), j.polls.after(serial)...)
	slices.SortFunc(lines, func(a, b line) int { return cmp.Compare(a.Serial, b.Serial) })
	return news{j.run, j.serial, lines, j.levels.after(serial), j.msd, append(chat{}, j.cabin...), append(chat{}, j.desk...)}
}
