package main

import (
	"encoding/json"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/pty"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/probe"
)

func TestProbeOnAPseudoTerminal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "at")
	simulated, err := module.New(module.Config{Personality: module.Telit, AT: pty.Link(path)})
	require.NoError(t, err)
	var running sync.WaitGroup
	running.Go(func() { simulated.Run(t.Context()) })
	t.Cleanup(running.Wait)

	got := run(t, "", "probe", path, "--trace")
	require.Equal(t, cli.ExitDone, got.code, got.stderr)
	require.Contains(t, got.stdout, "port = \""+path+"\"\nprofile = \"telit\"")
	require.Contains(t, got.stderr, "> AT+CECALL=?\n")
	require.Contains(t, got.stderr, "< +CRSM: 144,0,***\n")
	t.Log("\n" + got.stdout)

	var report probe.Report
	require.NoError(t, json.Unmarshal([]byte(run(t, "", "probe", path, "--json").stdout), &report))
	require.True(t, report.CECALL)
	require.Contains(t, report.Configuration, `test_number = "+441632960100"`)
}

func TestProbeRefusesBadInput(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for want, args := range map[string][]string{
		"name the module's AT port": {"probe"},
		"no such file":              {"probe", missing},
		"not a standard baud rate":  {"probe", missing, "--baud", "1234"},
	} {
		got := run(t, "", args...)
		require.Equal(t, cli.ExitBadInput, got.code)
		require.Contains(t, got.stderr, want)
	}
}
