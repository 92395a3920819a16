package main

import (
	"fmt"

	"github.com/alecthomas/kong"

	"github.com/ecall/ecall/internal/cli"
)

type completionCommand struct {
	Shell string   `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
	Words []string `arg:"" optional:"" help:"The script passes the command line so far here, after --."`
}

func (completionCommand) Help() string {
	return "Example:\n\n  source <(ecall completion bash)\n  ecall completion fish | source"
}

func (c completionCommand) Run(parsed *kong.Context, streams cli.Streams) error {
	if len(c.Words) == 0 {
		_, err := fmt.Fprint(streams.Out, cli.CompletionScript(parsed.Model.Name, c.Shell))
		return err
	}
	for _, choice := range cli.Complete(parsed.Model.Node, c.Words) {
		fmt.Fprintln(streams.Out, choice)
	}
	return nil
}
