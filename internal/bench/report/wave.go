package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/scenario"
)

// The drawing's measures, which page.html shares.
const (
	waveWidth  = 1000
	halfHeight = 24
	columns    = 500
	labelWidth = 85
	hiss       = 2
	mostWaves  = 8
	msdTarget  = 4 * time.Second
)

// wave is the drawing of one call.
type wave struct {
	scenario.Call
	Up, Down string // outlines, as SVG paths
	Ticks    []mark
	Marks    []mark
	Target   int // where 4 s from the answer is, or 0
}

type mark struct {
	X     int
	Label string
	// Row keeps close labels apart, and Left puts one before its line.
	Row  int
	Left bool
}

func draw(call scenario.Call, result scenario.Result) wave {
	w := wave{Call: call, Up: outline(call.Uplink), Down: outline(call.Downlink)}
	length := call.To - call.From
	x := func(at time.Duration) int { return int(float64(at-call.From) / float64(length) * waveWidth) }
	step := tickStep(length)
	for at := call.From.Truncate(step) + step; at < call.To; at += step {
		w.Ticks = append(w.Ticks, mark{X: x(at), Label: fmt.Sprintf("%g s", at.Seconds())})
	}
	var free [2]int // where each row of labels has room again
	for _, e := range result.Entries {
		if label := labelOf(e); label != "" && e.At >= call.From-time.Second/10 && e.At <= call.To {
			m := mark{X: max(x(e.At), 0)}
			start := m.X
			if m.Left = m.X > waveWidth-labelWidth; m.Left {
				start -= labelWidth
			}
			if m.Row = slices.IndexFunc(free[:], func(from int) bool { return from <= start }); m.Row >= 0 {
				m.Label, free[m.Row] = label, start+labelWidth
				w.Marks = append(w.Marks, m)
			}
			if e.Fields["via"] == "in-band" && e.Fields["id"] == "1" && length > msdTarget {
				w.Target = x(call.From + msdTarget)
			}
		}
	}
	return w
}

func labelOf(e rig.Entry) string {
	switch string(e.Source) + " " + e.Name {
	case "psap msd":
		return "MSD " + e.Fields["id"]
	case "psap request":
		return "asks again"
	case "daemon msd-failed":
		return "MSD failed"
	case "daemon speech", "psap clear-down", "vehicle killed", "daemon resumed":
		return e.Name
	}
	return ""
}

func tickStep(length time.Duration) time.Duration {
	const mostTicks = 12
	for decade := time.Second / 10; ; decade *= 10 {
		for _, step := range []time.Duration{decade, 2 * decade, 5 * decade} {
			if length/step <= mostTicks {
				return step
			}
		}
	}
}

// outline draws the upper half of the peaks; the page mirrors it. A steady
// level is one stroke, and the square root keeps quiet sounds in sight.
func outline(peaks []uint8) string {
	var path strings.Builder
	path.WriteString("M0 0")
	count, height := min(len(peaks), columns), 0
	for column := range count {
		most := slices.Max(peaks[column*len(peaks)/count : (column+1)*len(peaks)/count])
		next := 2 * int(math.Sqrt(float64(most)/math.MaxUint8)*halfHeight/2)
		if most <= hiss {
			next = 0
		}
		if next != height {
			height = next
			fmt.Fprintf(&path, "H%dV%d", column*waveWidth/count, height)
		}
	}
	fmt.Fprintf(&path, "H%dV0", waveWidth)
	return path.String()
}
