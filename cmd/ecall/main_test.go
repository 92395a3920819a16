package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

type outcome struct {
	code           int
	stdout, stderr string
}

// run runs one ecall command line in this process.
func run(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := program.Run(t.Context(), args, cli.Streams{In: strings.NewReader(stdin), Out: &stdout, Err: &stderr})
	return outcome{code, stdout.String(), stderr.String()}
}

func TestBadUsageExitsWithTwo(t *testing.T) {
	got := run(t, "", "no-such-command")
	require.Equal(t, cli.ExitBadInput, got.code)
	require.Contains(t, got.stderr, "no-such-command")
}

func TestVersion(t *testing.T) {
	got := run(t, "", "--version")
	require.Equal(t, outcome{cli.ExitDone, "ecall devel\n", ""}, got)
}
