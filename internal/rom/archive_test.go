package rom

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// zipOf takes names and contents in turn.
func zipOf(tb testing.TB, entries ...string) []byte {
	tb.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for entry := range slices.Chunk(entries, 2) {
		w, err := archive.Create(entry[0])
		require.NoError(tb, err)
		_, err = io.WriteString(w, entry[1])
		require.NoError(tb, err)
	}
	require.NoError(tb, archive.Close())
	return file.Bytes()
}

const oneArray = "int a[] = {1};"

func TestReadFindsTheFileInANestedZip(t *testing.T) {
	inner := zipOf(t, "ecall/ecall_rom.h", "int a[] = {2};", `ecall\ECALL_ROM.C`, oneArray, "copy/ecall_rom.c", oneArray)
	source, member, err := readSource(zipOf(t, "26268.doc", "text", "__MACOSX/._code.zip", "junk", "code.ZIP", string(inner)))
	require.NoError(t, err)
	require.Equal(t, `code.ZIP/ecall\ECALL_ROM.C`, member)
	require.Equal(t, Arrays{"a": {1}}, source.Arrays)
}

func TestReadRefusals(t *testing.T) {
	deep := zipOf(t, sourceName, oneArray)
	for range maxNesting {
		deep = zipOf(t, "z.zip", string(deep))
	}
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "big.zip", UncompressedSize64: 1 << 40})
	require.NoError(t, err)
	require.NoError(t, archive.Close())

	for want, file := range map[string][]byte{
		"TS 26.268":             zipOf(t, "26267.doc", "text"),
		"damaged or incomplete": deep[:len(deep)/2],
		"nested more than":      deep,
		"all that is unpacked":  huge.Bytes(),
		"limit for a C file":    zipOf(t, sourceName, strings.Repeat(" ", maxSourceBytes+1)),
		"differs from a/":       zipOf(t, "a/"+sourceName, oneArray, "b/"+sourceName, "int a[] = {2};"),
	} {
		_, _, err := readSource(file)
		require.ErrorContains(t, err, want)
	}
}
