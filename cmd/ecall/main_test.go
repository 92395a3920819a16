package main

import (
	"path/filepath"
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

func TestOnlyBadUsagePointsToTheHelp(t *testing.T) {
	for line, hint := range map[string]string{
		"no-such-command":            "see ecall --help",
		"msd decode --no-such-flag":  "see ecall msd decode --help",
		"modem encode":               "see ecall modem encode --help",
		"modem decode --raw mp3 a":   "",
		"demo --bearer pigeon":       "",
		"trigger sideways":           "",
		"media forbid":               "",
		"msd decode not-hex-or-file": "",
	} {
		t.Setenv("ECALL_SOCKET", filepath.Join(t.TempDir(), "none.sock"))
		got := run(t, "", strings.Fields(line)...)
		require.Equal(t, cli.ExitBadInput, got.code, line)
		require.Contains(t, got.stderr, hint, line)
		require.Equal(t, hint != "", strings.Contains(got.stderr, "--help"), got.stderr)
	}
}

func TestVersion(t *testing.T) {
	got := run(t, "", "--version")
	require.Equal(t, outcome{cli.ExitDone, "ecall devel\n", ""}, got)
}
