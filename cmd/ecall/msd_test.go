package main

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestMSDDecodeTakesEveryFormOfInput(t *testing.T) {
	want := run(t, "", "msd", "decode", exampleMSD)
	require.Contains(t, want.stdout, "52.221230° N, 5.238700° E")

	binary, err := hex.DecodeString(exampleMSD)
	require.NoError(t, err)
	file := filepath.Join(t.TempDir(), "msd.bin")
	require.NoError(t, os.WriteFile(file, binary, 0o600))
	utf16 := "\xff\xfe" + strings.Join(strings.Split(exampleMSD+"\r\n", ""), "\x00") + "\x00"

	require.Equal(t, want, run(t, "", "msd", "decode", file))
	require.Equal(t, want, run(t, string(binary), "msd", "decode", "-"))
	require.Equal(t, want, run(t, utf16, "msd", "decode", "-"))
	require.Equal(t, want, run(t, "", "msd", "decode", "0x03", "0x24", strings.ToLower(exampleMSD[4:])+strings.Repeat("00", 102)))
}

func TestMSDEncodeReadsWhatDecodePrints(t *testing.T) {
	fields := run(t, "", "msd", "decode", "--json", exampleMSD).stdout
	require.Equal(t, outcome{stdout: exampleMSD + "\n"}, run(t, "\ufeff"+fields, "msd", "encode", "-"))
	require.JSONEq(t, `{"hex":"`+exampleMSD+`"}`, run(t, fields, "msd", "encode", "--json", "-").stdout)
}

func TestMSDBadInputNamesTheCause(t *testing.T) {
	fields := run(t, "", "msd", "decode", "--json", exampleMSD).stdout
	for want, got := range map[string]outcome{
		"no such file":           run(t, "", "msd", "decode", "absent.bin"),
		"neither a file nor hex": run(t, "", "msd", "decode", "03zz"),
		"36 bytes are announced": run(t, "", "msd", "decode", exampleMSD[:20]),
		"version: 9":             run(t, "", "msd", "decode", "0900"),
		"too large":              run(t, strings.Repeat("0", 1<<17), "msd", "decode", "-"),
		"empty":                  run(t, "", "msd", "encode", "-"),
		"line 2: not JSON":       run(t, "{\n,}", "msd", "encode", "-"),
		"direction: 200":         run(t, strings.Replace(fields, `"direction":45`, `"direction":200`, 1), "msd", "encode", "-"),
	} {
		require.Equal(t, cli.ExitBadInput, got.code, want)
		require.Contains(t, got.stderr, want)
		require.Empty(t, got.stdout)
	}
}
