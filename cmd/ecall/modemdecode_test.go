package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/vectors"
)

type modemLine struct {
	Message, Hex string
	At, Took     float64
	Value        *int
}

func modemDecode(t *testing.T, stdin string, args ...string) []modemLine {
	t.Helper()
	got := run(t, stdin, append([]string{"modem", "decode", "--json"}, args...)...)
	require.Equal(t, cli.ExitDone, got.code, got.stderr)
	var lines []modemLine
	for text := range strings.Lines(got.stdout) {
		var line modemLine
		require.NoError(t, json.Unmarshal([]byte(text), &line))
		lines = append(lines, line)
	}
	return lines
}

// countingMSD is what the outside recordings carry: the bytes 0 to 139.
func countingMSD() (hex string) {
	for b := range 140 {
		hex += fmt.Sprintf("%02X", b)
	}
	return hex
}

func TestModemDecodeReadsTheOutsideRecordings(t *testing.T) {
	tables := "--tables=" + vectors.Path(t, "inband/made_up_rom.txt")
	for name, at := range map[string]float64{"uplink-fast": 0, "uplink-robust": 0, "uplink-fast-amr59": 1237.0 / 8000} {
		lines := modemDecode(t, "", tables, vectors.Path(t, "inband/"+name+".wav"))
		require.Len(t, lines, 1, name)
		require.Equal(t, countingMSD(), lines[0].Hex, name)
		require.InDelta(t, at, lines[0].At, 0.01, name)
	}
	for name, at := range map[string]float64{"downlink": 0, "downlink-gsm": 911.0 / 8000} {
		var heard []string
		for i, line := range modemDecode(t, "", tables, vectors.Path(t, "inband/"+name+".wav")) {
			require.InDelta(t, at+0.4*float64(i), line.At, 0.001, name)
			if line.Value != nil {
				line.Message += fmt.Sprint(*line.Value)
			}
			heard = append(heard, line.Message)
		}
		require.Equal(t, "start start start nack nack ack ack hlack0 hlack0 hlack0 hlack2 hlack2 hlack2", strings.Join(heard, " "))
	}
}

func TestModemDecodeReadsWhatEncodeWrites(t *testing.T) {
	dir := t.TempDir()
	file, plot := filepath.Join(dir, "uplink.wav"), filepath.Join(dir, "uplink.svg")
	padded := exampleMSD + strings.Repeat("0", 280-len(exampleMSD))
	require.Contains(t, run(t, "", "modem", "encode", "--msd", exampleMSD, "--robust", "-o", file).stdout, "18.82 s, robust mode, bench tables")
	require.Equal(t, []modemLine{{Message: "msd", Hex: padded, Took: 2.44}}, modemDecode(t, "", file))

	text := run(t, "", "modem", "decode", "--plot", plot, file).stdout
	require.Contains(t, text, "bench tables")
	require.Contains(t, text, "ECALLEXAMPLE02020")
	require.FileExists(t, plot)

	const headerBytes = 44
	whole := run(t, "", "modem", "encode", "--msd", exampleMSD, "-o", "-").stdout
	raw := filepath.Join(dir, "uplink.PCM")
	require.NoError(t, os.WriteFile(raw, []byte(whole[headerBytes:]), 0o600))
	want := []modemLine{{Message: "msd", Hex: padded, Took: 1.44}}
	require.Equal(t, want, modemDecode(t, "", raw))
	require.Equal(t, want, modemDecode(t, whole[headerBytes:], "--raw", "s16le", "-"))
	require.Equal(t, want, modemDecode(t, whole, "--raw", "alaw", "-"), "a header outranks the flag")
}

func TestModemFailures(t *testing.T) {
	file := filepath.Join(t.TempDir(), "call")
	require.NoError(t, os.WriteFile(file, make([]byte, 16000), 0o600))
	silent := run(t, "", "modem", "decode", "--raw", "s16le", file)
	require.Equal(t, cli.ExitFailed, silent.code)
	require.Contains(t, silent.stderr, "nothing decoded: the recording is silent")

	for want, args := range map[string][]string{
		"give --raw":         {"decode", file},
		"is an input":        {"decode", "--plot", file, file},
		"like a recording":   {"decode", "--plot", "call.wav", file},
		"no such file":       {"decode", "--tables", "absent.json", file},
		"141 bytes are more": {"encode", "--msd", strings.Repeat("00", 141), "-o", file},
	} {
		got := run(t, "", append([]string{"modem"}, args...)...)
		require.Equal(t, cli.ExitBadInput, got.code, want)
		require.Contains(t, got.stderr, want)
	}
}
