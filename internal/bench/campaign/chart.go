package campaign

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The chart's measures, in pixels.
const (
	chartWidth  = 860
	plotLeft    = 190
	plotRight   = 730
	plotTop     = 112
	rowHeight   = 22
	groupGap    = 34
	lockSpacing = 4
)

const oneStartColour, threeStartsColour = "#0b62a4", "#d9730d"

// A chartGroup is some rows under a heading.
type chartGroup struct {
	heading string
	cells   []Cell
	label   func(Cell) string
}

// chartGroups shows each codec on a clean line, and each other condition by its slowest codec.
func (r *Report) chartGroups() []chartGroup {
	clean := chartGroup{heading: "Clean line", label: func(c Cell) string { return c.Codec }}
	impaired := chartGroup{heading: "Other conditions, worst codec", label: func(c Cell) string { return c.Condition + ", " + c.Codec }}
	for _, cell := range r.Cells {
		last := len(impaired.cells) - 1
		switch {
		case cell.Condition == Clean:
			clean.cells = append(clean.cells, cell)
		case last < 0 || impaired.cells[last].Condition != cell.Condition:
			impaired.cells = append(impaired.cells, cell)
		case cell.OneStart.worseThan(impaired.cells[last].OneStart):
			impaired.cells[last] = cell
		}
	}
	return slices.DeleteFunc([]chartGroup{clean, impaired}, func(g chartGroup) bool { return len(g.cells) == 0 })
}

func (r Result) worseThan(other Result) bool {
	if r.Delivered != other.Delivered {
		return r.Delivered < other.Delivered
	}
	return r.FromAnswer.Mean > other.FromAnswer.Mean
}

// Chart returns the times from the answer to the MSD as an SVG picture.
func (r *Report) Chart() string {
	groups := r.chartGroups()
	c := chart{longest: answerTarget + 1}
	bottom := plotTop
	for _, group := range groups {
		bottom += groupGap + len(group.cells)*rowHeight
		for _, cell := range group.cells {
			c.longest = math.Ceil(max(c.longest, cell.OneStart.FromAnswer.P95, cell.ThreeStarts.FromAnswer.P95))
		}
	}
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#222">`+"\n", chartWidth, bottom+36)
	c.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	c.text(16, 28, `font-size="17" font-weight="bold"`, "Seconds from the answer to the MSD at the PSAP")
	c.text(16, 48, `fill="#555"`, fmt.Sprintf("Dot: mean. Line: up to the 95th percentile. %d simulated transfers a row, %v tables, seed %d.", r.Trials, r.Tables, r.Seed))
	c.text(16, 70, `fill="`+oneStartColour+`" font-weight="bold"`, "● one START (the default)")
	c.text(220, 70, `fill="`+threeStartsColour+`" font-weight="bold"`, "● three-START lock")
	c.text(plotRight+30, plotTop-8, `fill="#555"`, "delivered")
	c.axis(bottom)
	y := plotTop
	for _, group := range groups {
		c.text(16, y+groupGap-12, `font-weight="bold"`, group.heading)
		y += groupGap
		for _, cell := range group.cells {
			c.row(y+rowHeight/2, group.label(cell), cell)
			y += rowHeight
		}
	}
	c.WriteString("</svg>\n")
	return c.String()
}

// A chart is an SVG picture being drawn. All its text is the program's own.
type chart struct {
	strings.Builder
	longest float64
}

func (c *chart) x(seconds float64) int {
	return plotLeft + int(math.Round(seconds/c.longest*(plotRight-plotLeft)))
}

func (c *chart) text(x, y int, style, text string) {
	fmt.Fprintf(c, `<text x="%d" y="%d" %s>%s</text>`+"\n", x, y, style, text)
}

func (c *chart) axis(bottom int) {
	for second := 0.0; second <= c.longest; second += math.Ceil(c.longest / 14) {
		fmt.Fprintf(c, `<path d="M%d %dV%d" stroke="#e3e3e3"/>`+"\n", c.x(second), plotTop, bottom)
		for _, y := range []int{plotTop - 8, bottom + 18} {
			c.text(c.x(second), y, `text-anchor="middle" fill="#555"`, fmt.Sprint(second))
		}
	}
	fmt.Fprintf(c, `<path d="M%d %dV%d" stroke="#555" stroke-dasharray="4 3"/>`+"\n", c.x(answerTarget), plotTop, bottom)
	c.text(c.x(answerTarget)+5, plotTop+14, `fill="#555"`, "target for the mean on a clean line")
}

func (c *chart) row(y int, label string, cell Cell) {
	c.text(plotLeft-10, y+4, `text-anchor="end"`, label)
	fmt.Fprintf(c, `<path d="M%d %dH%d" stroke="#f0f0f0"/>`+"\n", plotLeft, y+rowHeight/2, plotRight)
	for lock, result := range []Result{cell.OneStart, cell.ThreeStarts} {
		colour, markY := []string{oneStartColour, threeStartsColour}[lock], y+(2*lock-1)*lockSpacing
		c.text(plotRight+55+50*lock, y+4, `text-anchor="end" fill="`+colour+`"`, percent(result.SuccessRate))
		if result.Delivered > 0 {
			mean := c.x(result.FromAnswer.Mean)
			fmt.Fprintf(c, `<path d="M%d %dH%d" stroke="%s" stroke-width="2"/><circle cx="%[1]d" cy="%[2]d" r="4" fill="%[4]s"/>`+"\n",
				mean, markY, c.x(result.FromAnswer.P95), colour)
		}
	}
}
