package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestAScenarioOfOnesOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	printed := run(t, "", "bench", "run", "--print", "call/t1-runs-out").stdout
	try := func(text string, flags ...string) outcome {
		require.NoError(t, os.WriteFile("mine.scenario", []byte(text), 0o600))
		return run(t, "", append([]string{"bench", "run", "mine.scenario"}, flags...)...)
	}

	got := try(printed)
	require.Equal(t, cli.ExitDone, got.code, got.stderr)
	require.Contains(t, got.stdout, "ok    mine\n\n1 passed, 0 failed")
	require.Equal(t, "mine  A manual call is placed when T1 runs out\n", try(printed, "--list").stdout)

	got = try(strings.Replace(printed, `"5s"`, `"4s"`, 1), "--json", "--junit", "out.xml", "--html", "out.html")
	require.Equal(t, cli.ExitFailed, got.code)
	require.Contains(t, got.stdout, `"passed":false`)
	require.Contains(t, got.stdout, `"failure":{"line":7,"at":8,`)
	require.FileExists(t, "out.xml")
	require.FileExists(t, "out.html")

	got = try(printed + "never network dail\n")
	require.Equal(t, outcome{cli.ExitBadInput, "", got.stderr}, got)
	require.Contains(t, got.stderr, "mine.scenario:8: ")

	require.Equal(t, cli.ExitBadInput, try(printed, "--html", "mine.scenario").code)
	require.Equal(t, cli.ExitBadInput, try(printed, "--junit", filepath.Join("nowhere", "out.xml")).code)
}
