package demo

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/msdtext"
)

// tell prints the timeline as it grows, until the function that it returns is called.
func tell(out io.Writer, timeline *rig.Timeline) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		var teller narrator
		for next := 0; ; next++ {
			entry, at, err := timeline.Await(ctx, next, teller.worthTelling)
			if err != nil {
				return
			}
			next = at
			fmt.Fprintln(out, entry)
			if entry.MSD != nil && entry.MSD.ID == 1 {
				fmt.Fprint(out, msdtext.Describe(*entry.MSD).Indented(strings.Repeat(" ", 23)))
			}
		}
	}()
	return func() { cancel(); <-done }
}

// narrator leaves out the polling and the repeats.
type narrator struct{ lastSent string }

func (n *narrator) worthTelling(e rig.Entry) bool {
	switch e.Source {
	case rig.AT:
		return strings.HasPrefix(e.Fields["line"], "AT+CECALL=") || e.Fields["line"] == "AT+CHUP"
	case rig.SIP, rig.Module:
		return false
	case rig.Vehicle:
		return e.Name != "started"
	case rig.Modem:
		repeat := e.Text == n.lastSent
		n.lastSent = e.Text
		return !repeat
	case rig.Cabin, rig.PSAP:
		sound := e.Fields["sound"]
		return e.Name != "medium" && (e.Name != "hears" || sound == "operator" || sound == "occupant")
	case rig.Daemon:
		// The bench tables are at fault in a vehicle, but not against our own PSAP.
		return e.Name != "msd-built" && e.Fields["part"] != "tables"
	default:
		return true
	}
}
