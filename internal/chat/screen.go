package chat

import (
	"fmt"
	"io"
	"time"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/textfile"
)

// Every line says whose it is, so that received text cannot pass for ours.
const (
	banner    = "EMERGENCY CONVERSATION with the emergency centre"
	theirName = "EMERGENCY CENTRE: "
	ourName   = "You: "
)

// transcript prints whole lines, for a pipe or a file.
type transcript struct {
	out          io.Writer
	ours, theirs string
}

// NewTranscript returns a Screen that prints whole lines.
func NewTranscript(out io.Writer) Screen {
	fmt.Fprintf(out, "*** %s ***\n", banner)
	return &transcript{out: out}
}

func (t *transcript) add(open *string, name, text string) {
	var lines []string
	lines, *open = edit(*open, text)
	for _, line := range lines {
		fmt.Fprintln(t.out, name+textfile.Printable(line))
	}
}

func (t *transcript) Typed(text string)    { t.add(&t.ours, ourName, text) }
func (t *transcript) Received(text string) { t.add(&t.theirs, theirName, text) }

func (t *transcript) Notice(event control.Event) {
	hint := ""
	if event.State == control.MediumWaiting {
		hint = fmt.Sprintf(" (answer with: ecall media allow|deny %s)", textfile.Printable(string(event.Medium)))
	}
	fmt.Fprintf(t.out, "-- %s%s\n", event, hint)
}

func (t *transcript) Flush() {
	if t.theirs != "" {
		t.Received("\n")
	}
}

// jsonLines prints what is received as events.
type jsonLines struct{ out io.Writer }

// NewJSON returns a Screen for programs.
func NewJSON(out io.Writer) Screen { return jsonLines{out} }

func (jsonLines) Typed(string) {}
func (jsonLines) Flush()       {}

func (j jsonLines) Received(text string) {
	j.Notice(control.Event{Time: time.Now(), Name: control.EventText, Text: text})
}

func (j jsonLines) Notice(event control.Event) {
	_ = cli.PrintJSON(j.out, event) // a reader that has gone ends the program by SIGPIPE
}
