package recording

import (
	"fmt"
	"math"
	"strconv"
)

const (
	closeLaneHeight   = 120
	outlineLaneHeight = 56
	markHeight        = 7
	mostTicks         = 14
)

// A scale places samples across the page.
type scale struct{ from, to int64 }

func (s scale) x(sample int64) float64 {
	return leftMargin + plotWidth*float64(min(max(sample, s.from), s.to)-s.from)/float64(max(s.to-s.from, 1))
}

func (p *page) panel(panel *panel, heading string, labelled bool) {
	s := scale{panel.from(), panel.to()}
	p.y += 10
	p.line(`font-weight="bold"`, heading)
	for channel := range panel.lanes {
		var entries []Entry
		for _, e := range panel.entries {
			if e.Channel == channel {
				entries = append(entries, e)
			}
		}
		height := float64(outlineLaneHeight)
		if p.y += 6; labelled {
			p.labels(entries, s)
			height = closeLaneHeight
		}
		p.rect(leftMargin, p.y, plotWidth, height, fill("#f5f5f5"), "")
		p.text(leftMargin-8, p.y+height/2+4, `text-anchor="end"`, channelName(channel, len(panel.lanes)))
		p.waveform(&panel.lanes[channel], s, height)
		for _, e := range entries {
			x, width := s.x(e.At), max(s.x(e.end())-s.x(e.At)-1.5, 1.5)
			tooltip := fmt.Sprintf("%.3f s: %s, %s; quality %s", seconds(e.At), e.label(), e.meaning(), e.quality())
			p.rect(x, p.y, width, height, fill(kinds[e.Message].colour)+` fill-opacity="0.22"`, tooltip)
			p.rect(x, p.y, width, markHeight, fill(kinds[e.Message].colour), tooltip)
		}
		p.y += height
	}
	p.axis(s)
}

// labels names each run of like messages, in a second row where the first is taken.
func (p *page) labels(entries []Entry, s scale) {
	var freeFrom [2]float64
	rows := 0
	for len(entries) > 0 {
		first, n := entries[0], 1
		for n < len(entries) && entries[n].label() == first.label() && entries[n].At < entries[n-1].end()+exchangeMargin {
			n++
		}
		entries = entries[n:]
		label := first.label()
		if n > 1 {
			label += " ×" + strconv.Itoa(n)
		}
		width := letterWidth * float64(len(label))
		x := min(s.x(first.At), pageWidth-width)
		for row, free := range freeFrom {
			if x >= free {
				p.text(x, p.y+float64(row+1)*lineHeight-4, "", label)
				freeFrom[row], rows = x+width+4, max(rows, row+1)
				break
			}
		}
	}
	p.y += float64(rows) * lineHeight
}

// waveform fills the lane with the signal, whatever its level.
func (p *page) waveform(lane *envelope, s scale, height float64) {
	var all extent
	for _, column := range lane.columns {
		all = all.with(column)
	}
	middle := p.y + (height+markHeight)/2
	gain := (height - markHeight - 6) / 2 / max(float64(all.high), -float64(all.low), 16*silentPeak)
	point := func(column int, level int16) {
		x := s.x(s.from + int64(column)<<lane.halved*grainSamples)
		fmt.Fprintf(&p.body, "%.1f,%.1f ", x, middle-gain*float64(level))
	}
	p.body.WriteString(`<polygon fill="#555" stroke="#555" stroke-width="0.4" points="`)
	for i, column := range lane.columns {
		point(i, column.high)
	}
	for i := len(lane.columns) - 1; i >= 0; i-- {
		point(i, lane.columns[i].low)
	}
	p.body.WriteString("\"/>\n")
}

func (p *page) axis(s scale) {
	from, to := seconds(s.from), seconds(s.to)
	step := 0.1
	for i := 0; (to-from)/step > mostTicks; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	for tick := math.Ceil(from / step); tick*step <= to; tick++ {
		x := leftMargin + plotWidth*(tick*step-from)/max(to-from, step/mostTicks)
		p.rect(x-0.5, p.y, 1, 5, fill(faintInk), "")
		p.text(x, p.y+lineHeight, `text-anchor="middle" `+fill(faintInk), fmt.Sprintf("%.7g s", tick*step))
	}
	p.y += lineHeight
}
