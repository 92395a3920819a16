package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestThePSAPSaysWhereItListensAndTakesCommands(t *testing.T) {
	certificate := filepath.Join(t.TempDir(), "psap.pem")
	got := run(t, "request\nhelp\nquit\n", "bench", "psap", "--sip", "0", "--console", "0", "--write-certificate", certificate)
	require.Equal(t, cli.ExitDone, got.code, got.stderr)
	for _, want := range []string{"bench tables", "SIP is at 127.0.0.1:", "http://127.0.0.1:", "no call is up", "call-back [NUMBER]"} {
		require.Contains(t, got.stderr, want)
	}
	require.FileExists(t, certificate)
}

func TestThePSAPRefusesBadFlags(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("at", nil, 0o600))
	for flags, want := range map[string]string{
		"--port at":                                    "needs --audio",
		"--sip 0 --audio serial:pcm":                   "need --port",
		"--port at --audio serial:at":                  "is the module's AT port",
		"--port gone --audio serial:pcm":               "no such file",
		"--port at --audio serial:pcm --call-back 112": "may be an emergency number",
		"--port at --audio serial:pcm --profile nokia": "nokia",
		"--port at --audio serial:pcm --tls-port 1":    "need --sip",
		"--sip nowhere":                                "neither a port nor",
		"--sip 0 --manner rude":                        "--manner",
	} {
		got := run(t, "quit\n", strings.Fields("bench psap "+flags)...)
		require.Equal(t, cli.ExitBadInput, got.code, flags)
		require.Contains(t, got.stderr, want)
	}
}
