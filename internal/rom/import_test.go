package rom

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/modem"
)

// wholeSource has every array that the importer knows, as we would generate it.
func wholeSource() Source {
	s := Source{Arrays: Arrays{
		"crcPolynomial": {1, 0, 1, 0, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1},
		"stateTrans":    {0, 4, 5, 1, 2, 6, 7, 3, 4, 0, 1, 5, 6, 2, 3, 7},
		"outputParity":  {0, 0, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 1},
	}}
	fill := func(slots []slot, data modem.TableData) {
		for _, slot := range slots {
			for _, value := range *slot.in(&data) {
				s.Arrays[slot.array] = append(s.Arrays[slot.array], int(value))
			}
		}
	}
	fill(requiredSlots, modem.BenchTables().Data())
	fill(waveformSlots, modem.GeneratedData())
	return s
}

func importOf(t *testing.T, s Source) (modem.TableData, map[Verdict][]string) {
	t.Helper()
	tables, findings, err := s.Import()
	require.NoError(t, err)
	verdicts := map[Verdict][]string{}
	for _, finding := range findings {
		verdicts[finding.Verdict] = append(verdicts[finding.Verdict], finding.Array)
	}
	return tables.Data(), verdicts
}

func TestArraysThatAgreeInAnyOrder(t *testing.T) {
	s := wholeSource()
	data, verdicts := importOf(t, s)
	require.Equal(t, modem.OriginImported, data.Origin)
	require.Len(t, verdicts[Imported], 3)
	require.Len(t, verdicts[Agrees], 9)

	slices.Reverse(s.Arrays["crcPolynomial"])
	s.Arrays["stateTrans"] = []int{0, 1, 2, 3, 5, 4, 7, 6, 1, 0, 3, 2, 4, 5, 6, 7}
	s.Arrays["outputParity"] = []int{0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1}
	again, verdicts := importOf(t, s)
	require.Len(t, verdicts[Agrees], 9)
	require.Equal(t, data, again)
}

func TestTheFileWinsWhereItDiffersAndIsUsable(t *testing.T) {
	s := wholeSource()
	s.Arrays["m4smp_ulPulse"][9] = 14000
	s.Arrays["crcPolynomial"][27] = 1
	s.Arrays["outputParity"][0] = 1
	s.Arrays["wakeupSin800"] = []int{1, 2}
	s.Arrays["syncFrame"] = slices.Repeat([]int{1, 2}, 800)
	s.Arrays["somethingElse"] = []int{1}
	delete(s.Arrays, "dlPcmData")

	data, verdicts := importOf(t, s)
	require.Equal(t, []string{"crcPolynomial", "outputParity", "m4smp_ulPulse"}, verdicts[Differs])
	require.Equal(t, []string{"wakeupSin800", "syncFrame"}, verdicts[Unusable])
	require.Equal(t, []string{"dlPcmData"}, verdicts[Absent])
	require.Equal(t, []string{"somethingElse"}, verdicts[Unused])
	require.EqualValues(t, 14000, data.FastPulse[9])
	require.EqualValues(t, 0x1587C91B, data.CRCPolynomial)
	require.Empty(t, data.SyncFrame)
}

func TestFaultyRequiredArraysStopTheImport(t *testing.T) {
	for want, spoil := range map[string]func(Arrays){
		"redVerIndex: no such array": func(a Arrays) { delete(a, "redVerIndex") },
		"not a permutation":          func(a Arrays) { a["interleaverSeq"][0] = a["interleaverSeq"][1] },
		"does not fit in 16 bits":    func(a Arrays) { a["scramblingSeq"][0] = 65536 },
		"1147 entries":               func(a Arrays) { a["scramblingSeq"] = a["scramblingSeq"][1:] },
	} {
		s := wholeSource()
		spoil(s.Arrays)
		_, _, err := s.Import()
		require.ErrorContains(t, err, want)
	}
}

func TestLoadTellsTheKindsOfFileApart(t *testing.T) {
	var source strings.Builder
	for name, values := range wholeSource().Arrays {
		fmt.Fprintf(&source, "const int %s[N] = {%s};\n", name, strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ","))
	}
	want, _, err := wholeSource().Import()
	require.NoError(t, err)
	for _, file := range [][]byte{[]byte(source.String()), zipOf(t, sourceName, source.String()), append([]byte("\ufeff\r\n"), want.Marshal()...)} {
		got, err := load(file)
		require.NoError(t, err)
		require.Equal(t, want.Data(), got.Tables.Data())
	}
	_, err = load([]byte("hello"))
	require.ErrorContains(t, err, "not a table file, a zip or a C file")
}

func TestSaveKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	require.NoError(t, os.WriteFile(target, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(target, link))
	require.NoError(t, Save(link, modem.BenchTables()))

	_, err := Load(target)
	require.NoError(t, err)
	info, err := os.Stat(target)
	require.NoError(t, err)
	require.EqualValues(t, 0o600, info.Mode())
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, entries, 2)
}
