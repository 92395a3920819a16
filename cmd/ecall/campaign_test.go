package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/campaign"
	"github.com/ecall/ecall/internal/cli"
)

func runShortCampaign(t *testing.T, args ...string) outcome {
	t.Helper()
	return run(t, "", append([]string{"bench", "campaign", "--trials=2", "--codecs=g711a", "--conditions=clean"}, args...)...)
}

func TestCampaignPrintsATableAndDrawsAChart(t *testing.T) {
	chart := filepath.Join(t.TempDir(), "chart.svg")
	got := runShortCampaign(t, "--strict", "--chart", chart)
	require.Equal(t, cli.ExitDone, got.code, got.stderr)
	assert.Regexp(t, `clean +g711a +100% +2\.9\d`, got.stdout)
	assert.Contains(t, got.stderr, "100%\n")
	if !campaign.HasAllCodecs() {
		assert.Contains(t, got.stderr, "-tags codecs")
	}
	svg, err := os.ReadFile(chart)
	require.NoError(t, err)
	assert.Contains(t, string(svg), "<svg")
}

func TestCampaignJSON(t *testing.T) {
	var report campaign.Report
	require.NoError(t, json.Unmarshal([]byte(runShortCampaign(t, "--json").stdout), &report))
	require.Len(t, report.Cells, 1)
	assert.Equal(t, 2, report.Cells[0].ThreeStarts.Delivered)
}

func TestCampaignRefusesBadInputBeforeItRuns(t *testing.T) {
	for flag, want := range map[string]string{
		"--codecs=opus":         `unknown codec "opus"`,
		"--conditions=fog":      `unknown condition "fog"; there are clean, `,
		"--trials=-1":           "-1 trials",
		"--trials=0":            "nothing to measure",
		"--false-alarm=9999h":   "false-alarm run",
		"--chart=notes.txt":     "must end in .svg",
		"--chart=nowhere/a.svg": "nowhere",
		"--tables=missing.json": "missing.json",
	} {
		got := runShortCampaign(t, flag)
		assert.Equal(t, cli.ExitBadInput, got.code, flag)
		assert.Contains(t, got.stderr, want)
		assert.Empty(t, got.stdout)
	}
}
