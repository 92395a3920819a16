package recording

import (
	"encoding/xml"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/modem"
)

// drawn returns the texts of a recording's plot, which must be well-formed XML.
func drawn(t *testing.T, plot *Plot, in *Input) []string {
	t.Helper()
	summary, err := Scan(t.Context(), in, bench, plot, ignore)
	require.NoError(t, err)
	svg := plot.SVG(summary)
	require.NotContains(t, string(svg), "NaN")
	var picture struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(svg, &picture))
	return picture.Texts
}

func TestPlotLabelsRunsAndKeepsItsTitleAsText(t *testing.T) {
	const title = `<script>a&b</script>.wav`
	left, right := call(t)
	texts := drawn(t, NewPlot(title, 2), open(t, left, right))
	require.Subset(t, texts, []string{title, "left", "right", "SEND ×2", "MSD", "NACK ×3", "HLACK 2", "3.5 s"})
}

func TestPlotOfNothing(t *testing.T) {
	require.Contains(t, drawn(t, NewPlot("", 1), open(t, nil)), "Note: the recording has no samples")
}

func TestCloseUpsShowTheirOwnStretchOfALongRecording(t *testing.T) {
	plot := NewPlot("", 1)
	start := slices.Concat(silence(9.6), control(t, modem.MessageStart, 0, 1))
	texts := drawn(t, plot, open(t, slices.Repeat(start, maxExchanges+1)))
	require.Subset(t, texts, []string{"Close-up from 79.1 s", "1 later messages have no close-up, and 0 of them no mark."})
	require.LessOrEqual(t, len(plot.whole.lanes[0].columns), maxColumns)
	for _, exchange := range plot.exchanges {
		sounding := slices.IndexFunc(exchange.lanes[0].columns, func(e extent) bool { return e != extent{} })
		require.Equal(t, exchangeMargin/grainSamples, sounding)
	}
}
