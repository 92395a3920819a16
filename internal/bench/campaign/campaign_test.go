package campaign

import (
	"context"
	"encoding/xml"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/modem"
)

var benchTables = modem.BenchTables()

func run(t *testing.T, plan Plan) *Report {
	t.Helper()
	plan.Tables = benchTables
	report, err := Run(t.Context(), plan)
	require.NoError(t, err)
	return report
}

func TestEveryConditionDeliversOverG711(t *testing.T) {
	report := run(t, Plan{Trials: 1, Codecs: []string{"G711A"}})
	require.Len(t, report.Cells, len(Conditions()))
	for _, cell := range report.Cells {
		for _, result := range []Result{cell.OneStart, cell.ThreeStarts} {
			assert.Equal(t, []int{1, 1, 0}, []int{result.Delivered, result.Acknowledged, result.Wrong}, cell.Condition)
		}
	}
	assert.NoError(t, xml.Unmarshal([]byte(report.Chart()), new(struct{})))
	assert.Contains(t, report.Chart(), "late-start, g711a")
}

func TestTimesAgreeWithTheFormatsArithmetic(t *testing.T) {
	cells := run(t, Plan{Trials: 5, Codecs: []string{"linear"}, Conditions: []string{Clean, "rtt-600"}}).Cells
	// Two SENDs and one START up to the ends of their code words, one frame to
	// answer, the sync frame and rv0's data, and three crossings of the line.
	// Waiting for the end of a frame adds up to 20 ms each way.
	const least, rounding = 0.78 + 0.38 + 0.02 + 1.44, 0.02
	for i, oneWay := range []float64{0.1, 0.3} {
		one, three := cells[i].OneStart, cells[i].ThreeStarts
		assert.InDelta(t, least+3*oneWay+rounding, one.FromAnswer.Mean, rounding+1e-9)
		assert.InDelta(t, 1.45, one.FromSync.Mean, 0.0101)
		assert.InDelta(t, 0.8, three.FromAnswer.Mean-one.FromAnswer.Mean, 1e-9)
	}
}

func TestACellDependsOnTheSeedAndNotOnTheRestOfThePlan(t *testing.T) {
	cell := func(seed uint64, conditions ...string) Cell {
		cells := run(t, Plan{Seed: seed, Trials: 3, Codecs: []string{"g711a"}, Conditions: conditions}).Cells
		return cells[len(cells)-1]
	}
	alone := cell(1, "loss-10")
	assert.Equal(t, alone, cell(1, Clean, "loss-10"))
	assert.NotEqual(t, alone, cell(2, "loss-10"))
}

func TestADeadLineIsReportedAsAMiss(t *testing.T) {
	dead := condition{name: "dead"}
	dead.line.Loss = 1
	lost, err := runTransfer(benchTables, modem.IVSConfig{}, dead, "g711a", 1)
	require.NoError(t, err)
	result := summarise([]outcome{lost, {sentAt: time.Second, deliveredAt: 3 * time.Second, wrong: 1}})
	assert.Equal(t, Result{Delivered: 1, SuccessRate: 0.5, Wrong: 1, FromAnswer: Seconds{3, 3, 3}, FromSync: Seconds{2, 2, 2}}, result)

	report := Report{Trials: 2, Cells: []Cell{{OneStart: result}}, FalseAlarms: []FalseAlarms{{Starts: 2, HigherLayerACKs: 1}}}
	report.Targets = report.judge()
	for _, want := range []string{"50%", "MISSED not delivered within T7, 10% loss aside: 1,", "MISSED wrong MSDs accepted: 1,", "MISSED false STARTs and higher-layer ACKs: 3,"} {
		assert.Contains(t, report.Table(), want)
	}
}

func TestPercentileIsByNearestRank(t *testing.T) {
	var times []time.Duration
	for second := range 100 {
		times = append(times, time.Duration(100-second)*time.Second)
	}
	assert.Equal(t, Seconds{Mean: 50.5, P95: 95, Max: 100}, describe(times))
}

func TestOtherSoundsSetNothingOff(t *testing.T) {
	t.Setenv("PATH", "") // the same with and without espeak-ng
	clips := Plan{Listening: 8 * time.Minute, Codecs: []string{"g711u"}}.clips()
	for i := range clips {
		clips[i].frames /= 4
		require.NoError(t, clips[i].play(t.Context(), benchTables))
	}
	sums := sumClips(clips)
	require.Len(t, sums, 5)
	for _, got := range sums {
		want := FalseAlarms{Sound: got.Sound, Seconds: got.Seconds}
		if got.Sound == "tones" {
			want.Mutes = got.Mutes // 500 Hz is among them
		}
		assert.Equal(t, want, got)
	}
}

func TestARealRequestAmongTheSoundsWouldBeCounted(t *testing.T) {
	start, err := modem.ControlSignal(benchTables, modem.MessageStart, 0)
	require.NoError(t, err)
	clearDown, err := modem.ControlSignal(benchTables, modem.MessageHigherLayerACK, 2)
	require.NoError(t, err)
	c := clip{source: synthetic("modem", func(*rand.Rand, int) []int16 { return slices.Concat(start, clearDown, clearDown) })}
	require.NoError(t, c.play(t.Context(), benchTables))
	assert.Equal(t, FalseAlarms{Starts: 1, HigherLayerACKs: 1, Mutes: 1}, c.FalseAlarms)
}

func TestARunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, Plan{Tables: benchTables, Trials: 1, Listening: time.Hour, Progress: func(int) { cancel() }})
	assert.ErrorIs(t, err, context.Canceled)
}
