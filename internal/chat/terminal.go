package chat

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/textfile"
)

const (
	whiteOnRed = "\x1b[1;97;41m"
	boldRed    = "\x1b[1;31m"
	plain      = "\x1b[0m"
	eraseTwo   = "\r\x1b[A\x1b[J"
)

// terminal keeps both sides' open lines below the finished ones, so that each
// character shows as it is typed.
type terminal struct {
	transcript
	tty *os.File
}

// OpenTerminal has in pass each key at once, and returns a Screen on out and the
// function that undoes it. It fails unless both are terminals.
func OpenTerminal(in, out *os.File) (screen Screen, restore func(), err error) {
	if _, err := unix.IoctlGetTermios(int(out.Fd()), unix.TCGETS); err != nil {
		return nil, nil, err
	}
	was, err := unix.IoctlGetTermios(int(in.Fd()), unix.TCGETS)
	if err != nil {
		return nil, nil, err
	}
	keyed := *was
	keyed.Lflag &^= unix.ICANON | unix.ECHO
	keyed.Cc[unix.VMIN], keyed.Cc[unix.VTIME] = 1, 0
	if err := unix.IoctlSetTermios(int(in.Fd()), unix.TCSETS, &keyed); err != nil {
		return nil, nil, err
	}
	t := &terminal{transcript{out: out}, out}
	fmt.Fprintf(out, "%s %s %s\nType to talk. Ctrl-D leaves; the call goes on.\n\n", whiteOnRed, banner, plain)
	t.draw()
	return t, func() {
		fmt.Fprintln(out)
		_ = unix.IoctlSetTermios(int(in.Fd()), unix.TCSETS, was) // it fails only if the terminal has gone
	}, nil
}

func (t *terminal) Typed(text string)          { t.redraw(func() { t.transcript.Typed(text) }) }
func (t *terminal) Received(text string)       { t.redraw(func() { t.transcript.Received(text) }) }
func (t *terminal) Notice(event control.Event) { t.redraw(func() { t.transcript.Notice(event) }) }
func (t *terminal) Flush()                     {}

func (t *terminal) redraw(change func()) {
	fmt.Fprint(t.tty, eraseTwo)
	change()
	t.draw()
}

func (t *terminal) draw() {
	columns := 80
	if size, err := unix.IoctlGetWinsize(int(t.tty.Fd()), unix.TIOCGWINSZ); err == nil && size.Col > 0 {
		columns = int(size.Col)
	}
	fmt.Fprintf(t.tty, "%s%s%s%s\n%s%s", boldRed, theirName, plain, tail(t.theirs, columns-len(theirName)-1),
		ourName, tail(t.ours, columns-len(ourName)-1))
}

// tail is as much of a line's end as surely fits, since a line that wrapped
// could not be erased.
func tail(line string, columns int) string {
	const firstWide = 0x1100
	runes := []rune(textfile.Printable(line))
	start := len(runes)
	for ; start > 0; start-- {
		if columns--; runes[start-1] >= firstWide {
			columns--
		}
		if columns < 0 {
			break
		}
	}
	return string(runes[start:])
}
