package main

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestServeAnnouncesItsConsoleAndTidiesUp(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	output, out := io.Pipe()
	code := make(chan int)
	go func() {
		defer out.Close()
		code <- program.Run(ctx, strings.Fields("bench serve --listen 0 --external --json"), cli.Streams{Out: out, Err: out})
	}()
	line, err := bufio.NewReader(output).ReadBytes('\n')
	require.NoError(t, err)
	var announced struct{ URL, Tables, Config string }
	require.NoError(t, json.Unmarshal(line, &announced), string(line))
	require.Equal(t, "bench", announced.Tables)
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/$`, announced.URL)
	text, err := os.ReadFile(announced.Config)
	require.NoError(t, err)
	require.Contains(t, string(text), "[cellular]")

	response, err := http.Get(announced.URL)
	require.NoError(t, err)
	response.Body.Close()
	require.Equal(t, http.StatusOK, response.StatusCode)

	stop()
	require.Equal(t, cli.ExitDone, <-code)
	require.NoFileExists(t, announced.Config)
}

func TestAnAddressBeyondLoopbackGetsAWarning(t *testing.T) {
	for given, warned := range map[string]bool{"8112": false, "[::1]:8112": false, "0.0.0.0:8112": true, "192.0.2.7:8112": true} {
		var warnings strings.Builder
		_, err := listenAddress("--listen", given, "drive it", &warnings)
		require.NoError(t, err)
		require.Equal(t, warned, strings.Contains(warnings.String(), "not loopback"), given)
	}
}

func TestServeRefusesBadFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"--listen nowhere": "--listen", "--dir somewhere": "needs --external", "--profile nokia": "quectel", "--tables missing.json": "missing.json",
	} {
		got := run(t, "", strings.Fields("bench serve --listen 0 "+flags)...)
		require.Equal(t, cli.ExitBadInput, got.code, flags)
		require.Contains(t, got.stderr, want)
	}
}

func TestServeLeavesSomeonesOwnConfigurationAlone(t *testing.T) {
	const own = "mode = \"bench\"\n"
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("ecall.toml", []byte(own), 0o600))
	got := run(t, "", strings.Fields("bench serve --listen 0 --external --dir .")...)
	require.Equal(t, cli.ExitBadInput, got.code)
	text, err := os.ReadFile("ecall.toml")
	require.NoError(t, err)
	require.Equal(t, own, string(text))
}
