// Package cli runs a command line the same way for both programs: flags in,
// exit code out.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/internal/version"
)

// The exit codes of every command.
const (
	ExitDone     = 0
	ExitFailed   = 1
	ExitBadInput = 2
)

// Streams are a command's standard streams.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// PrintJSON writes value as one line.
func PrintJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

type badInputError struct{ error }

func (e badInputError) Unwrap() error { return e.error }

// BadInput marks err as the user's mistake, for exit code 2. Nil stays nil.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return badInputError{err}
}

// UnlessInterrupted returns err, or nil if the user has stopped the command.
func UnlessInterrupted(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return err
	}
	return nil
}

// Program is a command-line program whose grammar is the kong struct G. Its
// commands have a method Run, which may take a context.Context and Streams.
type Program[G any] struct {
	Name, Description string
}

// Main runs the program on the process's arguments until it ends or is
// signalled, and exits.
func (p Program[G]) Main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(p.Run(ctx, os.Args[1:], Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}

// Run runs one command line and returns its exit code.
func (p Program[G]) Run(ctx context.Context, args []string, streams Streams) int {
	answered := false // by --help or --version
	parser := kong.Must(new(G),
		kong.Name(p.Name), kong.Description(p.Description),
		kong.Writers(streams.Out, streams.Err),
		kong.Vars{"version": p.Name + " " + version.String()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
		kong.Exit(func(int) { answered = true }),
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(streams))
	command, err := parser.Parse(args)
	if answered {
		return ExitDone
	}
	if err != nil {
		err = BadInput(withHint(err, p.Name))
	} else if err = command.Run(); err == nil {
		return ExitDone
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintf(streams.Err, "%s: %s\n", p.Name, textfile.Printable(strings.TrimSuffix(line, "\n")))
	}
	if errors.As(err, new(badInputError)) {
		return ExitBadInput
	}
	return ExitFailed
}

// badValue matches how kong begins its error about one flag's or argument's value.
var badValue = regexp.MustCompile(`^(--|\[?<)\S+( \.\.\.\]?)?(:| must be) `)

// withHint points to the command's help, unless err already says what is wrong with a value.
func withHint(err error, command string) error {
	if badValue.MatchString(err.Error()) {
		return err
	}
	if parsing, ok := errors.AsType[*kong.ParseError](err); ok && parsing.Context != nil && parsing.Context.Selected() != nil {
		command = parsing.Context.Selected().FullPath()
	}
	return fmt.Errorf("%w\nsee %s --help", err, command)
}
