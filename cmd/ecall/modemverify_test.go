package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/internal/vectors"
	"github.com/ecall/ecall/modem"
)

func TestModemTablesFromImportToVerified(t *testing.T) {
	source, file := vectors.Path(t, "inband/made_up_rom.txt"), filepath.Join(t.TempDir(), "tables.json")
	verify := func(recording string, args ...string) outcome {
		return run(t, "", append([]string{"modem", "tables", "verify", "--tables", file, vectors.Path(t, "inband/"+recording)}, args...)...)
	}
	require.Regexp(t, `crcPolynomial +agrees`, run(t, "", "modem", "tables", "import", source, "-o", file).stdout)
	imported, err := os.ReadFile(file)
	require.NoError(t, err)

	wrong := verify("uplink-fast.wav", "--msd", exampleMSD)
	require.Equal(t, cli.ExitFailed, wrong.code)
	require.Contains(t, wrong.stderr, "another MSD")
	require.Equal(t, cli.ExitFailed, verify("uplink-fast.wav", "--msd", countingMSD(), "--ack", "2").code)
	require.Contains(t, verify("downlink.wav", "--ack", "0").stdout, "imported tables, 0 of 5 conventions settled")
	unchanged, err := os.ReadFile(file)
	require.NoError(t, err)
	require.Equal(t, imported, unchanged)

	require.Regexp(t, `STILL ASSUMED.*--ack 2.*\n.*verified tables, 4 of 5`, verify("uplink-fast-amr59.wav", "--msd", countingMSD()).stdout)
	require.Regexp(t, `settled earlier\n.*settled by this recording\n.*5 of 5`, verify("downlink-gsm.wav", "--ack", "2").stdout)
	require.Contains(t, run(t, "", "modem", "tables", "import", source, "-o", file).stderr, "--force")

	loaded, err := rom.Load(file)
	require.NoError(t, err)
	require.Equal(t, modem.OriginVerified, loaded.Tables.Origin())
	require.Zero(t, loaded.Tables.Data().Conventions)
}

func TestModemTablesRefusals(t *testing.T) {
	source := vectors.Path(t, "inband/made_up_rom.txt")
	for want, args := range map[string][]string{
		"give --msd, --ack or both": {"verify", "--tables", source, "call.wav"},
		"four bits":                 {"verify", "--tables", source, "--ack", "16", "call.wav"},
		"cannot be marked":          {"verify", "--tables", source, "--ack", "2", "call.wav"},
		"nothing to verify":         {"verify", "--tables", "bench", "--ack", "2", "call.wav"},
		"needs no import":           {"import", "bench", "-o", filepath.Join(t.TempDir(), "tables.json")},
	} {
		got := run(t, "", append([]string{"modem", "tables"}, args...)...)
		require.Equal(t, cli.ExitBadInput, got.code, want)
		require.Contains(t, got.stderr, want)
	}
}
