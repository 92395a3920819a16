package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestBadTriggersAreRefusedBeforeAnyDaemonIsAsked(t *testing.T) {
	for line, want := range map[string]string{
		"trigger crash":                     "unknown call kind",
		"trigger emergency":                 "must be manual",
		"trigger automatic --delta-v-x=300": "delta",
		"dial":                              "either a number or --service",
		"dial 112;ATH":                      "not a telephone number",
		"dial --service navy":               "unknown service",
	} {
		got := run(t, "", append(strings.Fields(line), "--socket", t.TempDir()+"/none")...)
		require.Equal(t, cli.ExitBadInput, got.code, line)
		require.Contains(t, got.stderr, want)
	}
}
