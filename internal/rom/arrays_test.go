package rom

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/vectors"
)

const awkwardSource = "/* old[2] = {9, 9}; \xa9 */\r\n" + `#include "a/*b.h"
extern const Int16 declared[4];
const Int16 tone [10*PCM_LENGTH + (1)]
  = { 0, - 7, +3, // 4, 5 },
      0x1F, 010, 12UL, (Int16) -2, };
static const Ord16 rows[2][N] = {/* rv 0 */ {1, 2}, {3,/**/4}};
const float weights[] = {0.5, 1.5};
const Int16 after[1] = {6};
`

func TestParse(t *testing.T) {
	got, err := parseSource([]byte(awkwardSource))
	require.NoError(t, err)
	require.Equal(t, Arrays{"tone": {0, -7, 3, 31, 8, 12, -2}, "rows": {1, 2, 3, 4}, "after": {6}}, got.Arrays)
	require.Len(t, got.Unreadable, 1)
	require.ErrorContains(t, got.Unreadable["weights"], `line 8: "0.5"`)
}

func TestParseGuessesNothing(t *testing.T) {
	for source, want := range map[string]string{
		"int a[] = {1,\n2 3};":                     `line 2: "2 3"`,
		"int a[] = {1,\n#if X\n2,\n#endif\n3};":    `line 2: "#if X`,
		"int a[] = {1, 2":                          "closing brace",
		"int a[] = {{1, 2};":                       "closing brace",
		"int a[] = {4294967296};":                  "32-bit",
		"int a[] = {1};\n#else\nint a[] = {2, 3};": "line 3: defined a second time",
	} {
		got, err := parseSource([]byte(source))
		require.NoError(t, err)
		require.Empty(t, got.Arrays)
		require.ErrorContains(t, got.Unreadable["a"], want)
	}
}

func TestParseTheMadeUpFile(t *testing.T) {
	got, err := parseSource(vectors.Read(t, "inband/made_up_rom.txt"))
	require.NoError(t, err)
	require.Empty(t, got.Unreadable)
	for name, size := range map[string]int{"crcPolynomial": 29, "scramblingSeq": 1148, "interleaverSeq": 1148, "redVerIndex": 8 * 1380} {
		require.Len(t, got.Arrays[name], size, name)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(awkwardSource))
	f.Add(zipOf(f, "code.zip", string(zipOf(f, "ecall_rom.c", awkwardSource))))
	f.Fuzz(func(t *testing.T, file []byte) {
		source, _, _ := readSource(file)
		for name := range source.Unreadable {
			require.NotContains(t, source.Arrays, name)
		}
	})
}
