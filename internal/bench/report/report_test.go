package report_test

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/report"
	"github.com/ecall/ecall/internal/bench/scenario"
	"github.com/ecall/ecall/internal/bench/virtual"
)

const markup = "<img/src=x>\x1b[2J]]>"

// hostileRun has a pass and a failure, with markup wherever a file can put text.
func hostileRun(t *testing.T) report.Run {
	file := filepath.Join(t.TempDir(), "<img>.scenario")
	require.NoError(t, os.WriteFile(file, []byte(strings.ReplaceAll(`title @
about @
each id in 1 2
rig sip=udp
daemon start
wait 1s
trigger manual
wait 1s
text @
expect psap text
count 1 psap msd id=$id vin!=@
`, "@", markup)), 0o600))
	scenarios, err := scenario.Load(file)
	require.NoError(t, err)
	run := report.Run{Results: slices.Collect(scenario.RunAll(t.Context(), scenarios, virtual.InTest(t)))}
	require.ErrorContains(t, run.Err(), "1 of 2 failed: <img>:2")
	return run
}

func TestThePageStandsAloneAndKeepsTextAsText(t *testing.T) {
	var out strings.Builder
	require.NoError(t, hostileRun(t).HTML(&out))
	page := out.String()
	for _, unwanted := range []string{"<img", "<script", "\x1b", "http:", "https:", "ZgotmplZ"} {
		require.NotContains(t, page, unwanted)
	}
	for _, wanted := range []string{"&lt;img/src=x&gt;", "1 of 2 failed", "<dd>count=0", `class="failure"><td>11<`, "the operator reads"} {
		require.Contains(t, page, wanted)
	}
	require.Equal(t, 2, strings.Count(page, "<svg"))
	require.Regexp(t, `d="M0 0H\d+V[1-9]`, page, "speech shows in the waveform")
}

func TestJUnitIsWellFormed(t *testing.T) {
	var out strings.Builder
	require.NoError(t, hostileRun(t).JUnit(&out))
	var read struct {
		Suite struct {
			Tests    int      `xml:"tests,attr"`
			Failures int      `xml:"failures,attr"`
			Texts    []string `xml:"testcase>failure"`
		} `xml:"testsuite"`
	}
	require.NoError(t, xml.Unmarshal([]byte(out.String()), &read))
	require.Equal(t, []int{2, 1, 1}, []int{read.Suite.Tests, read.Suite.Failures, len(read.Suite.Texts)})
	require.Contains(t, read.Suite.Texts[0], ":11: count 1 psap msd id=2")
}

func TestNothingDrivesTheTerminal(t *testing.T) {
	failed := hostileRun(t).Results[1]
	for detail, wanted := range map[report.Detail]string{report.Verdicts: "seen:", report.Story: "the PSAP answers", report.Everything: "via=sip"} {
		var out strings.Builder
		report.Print(&out, failed, detail)
		require.Contains(t, out.String(), wanted)
		require.NotContains(t, out.String(), "\x1b")
	}
}
