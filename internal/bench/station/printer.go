package station

import (
	"fmt"
	"io"
	"sync/atomic"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/msdtext"
	"github.com/ecall/ecall/msd"
)

const (
	mostWaiting = 4096
	msdIndent   = "                       " // under an entry's text
)

// Printer writes a timeline, without the polling. A reader that stops reading
// loses entries, and never holds up the call.
type Printer struct {
	polling rig.Polling
	waiting chan rig.Entry
	lost    atomic.Int64
	closing chan struct{}
	done    chan struct{}
}

// NewPrinter starts to print for people, or one JSON object a line.
func NewPrinter(out io.Writer, asJSON bool) *Printer {
	p := &Printer{waiting: make(chan rig.Entry, mostWaiting), closing: make(chan struct{}), done: make(chan struct{})}
	write := printText
	if asJSON {
		write = printJSON
	}
	go func() {
		defer close(p.done)
		for entry, more := p.next(); more; entry, more = p.next() {
			write(out, entry)
			if lost := p.lost.Swap(0); lost > 0 {
				write(out, rig.Entry{At: entry.At, Source: rig.PSAP, Name: "lost", Text: fmt.Sprintf("%d later entries were lost, as nothing read them", lost)})
			}
		}
	}()
	return p
}

func (p *Printer) next() (entry rig.Entry, more bool) {
	select {
	case entry = <-p.waiting:
		return entry, true
	case <-p.closing:
		if len(p.waiting) == 0 {
			return entry, false
		}
		return <-p.waiting, true
	}
}

// Add is for [Config.Observe].
func (p *Printer) Add(entry rig.Entry) {
	if p.polling.Is(entry) {
		return
	}
	select {
	case p.waiting <- entry:
	default:
		p.lost.Add(1)
	}
}

// Close prints what is still waiting.
func (p *Printer) Close() {
	close(p.closing)
	<-p.done
}

func printText(out io.Writer, entry rig.Entry) {
	fmt.Fprintln(out, entry)
	if entry.MSD != nil {
		fmt.Fprint(out, msdtext.Describe(*entry.MSD).Indented(msdIndent))
	} else if entry.Bytes != nil {
		fmt.Fprintf(out, "%s%X\n", msdIndent, entry.Bytes)
	}
}

type jsonEntry struct {
	At     float64      `json:"at"`
	Source rig.Source   `json:"source"`
	Event  string       `json:"event"`
	Text   string       `json:"text"`
	Fields rig.Fields   `json:"fields,omitzero"`
	Hex    string       `json:"hex,omitzero"`
	MSD    *msd.Message `json:"msd,omitzero"`
}

func printJSON(out io.Writer, e rig.Entry) {
	at := float64(e.At.Milliseconds()) / 1000
	_ = cli.PrintJSON(out, jsonEntry{at, e.Source, e.Name, e.Text, e.Fields, fmt.Sprintf("%X", e.Bytes), e.MSD}) // the call goes on without a reader
}
