package recording

import "github.com/ecall/ecall/internal/wav"

const (
	// grainSamples is the finest that the waveform is drawn. It spans a gap of
	// the preamble, which would otherwise show as moiré.
	grainSamples = 32
	// recentGrains reach back to before any message that the scan still holds.
	recentGrains = 2 * holdSamples / grainSamples

	// An exchange is a run of messages, which gets a close-up.
	exchangeGap     = 4 * wav.Rate
	exchangeMargin  = wav.Rate / 2
	longestExchange = 25 * wav.Rate
	maxExchanges    = 8
	maxMarks        = 2000
)

// Plot gathers a recording's waveform and messages, in bounded memory: all of
// it in outline, and its first few exchanges closely.
type Plot struct {
	title     string
	whole     panel
	exchanges []*panel
	// unmarked and unzoomed count the messages beyond the limits.
	unmarked, unzoomed int

	samples int64
	recent  [][recentGrains]extent // for each channel, a ring
}

// A panel is a stretch of the recording.
type panel struct {
	first   int64 // grain
	lanes   []envelope
	entries []Entry
}

func (p *panel) from() int64 { return p.first * grainSamples }
func (p *panel) to() int64   { return (p.first + p.lanes[0].added) * grainSamples }

// NewPlot returns a plot for Scan to draw on.
func NewPlot(title string, channels int) *Plot {
	return &Plot{title: title, whole: panel{lanes: make([]envelope, channels)}, recent: make([][recentGrains]extent, channels)}
}

func (p *Plot) hear(block [][]int16) {
	for channel, samples := range block {
		for i, sample := range samples {
			at := p.samples + int64(i)
			grain := &p.recent[channel][at/grainSamples%recentGrains]
			if at%grainSamples == 0 {
				*grain = extent{}
			}
			*grain = grain.with(extent{sample, sample})
		}
	}
	p.samples += int64(len(block[0]))
	p.extend(&p.whole, p.samples)
}

// extend draws a panel's waveform on, up to the given sample.
func (p *Plot) extend(panel *panel, to int64) {
	for panel.to()+grainSamples <= min(to, p.samples) {
		grain := panel.to() / grainSamples % recentGrains
		for channel := range panel.lanes {
			panel.lanes[channel].add(p.recent[channel][grain])
		}
	}
}

func (p *Plot) mark(e Entry) {
	if len(p.whole.entries) == maxMarks {
		p.unmarked++
		return
	}
	p.whole.entries = append(p.whole.entries, e)
	last := len(p.exchanges) - 1
	if last < 0 || e.At > p.exchanges[last].to()+exchangeGap || e.At > p.exchanges[last].from()+longestExchange {
		if last++; last == maxExchanges {
			p.unzoomed++
			return
		}
		p.exchanges = append(p.exchanges, &panel{first: max(e.At-exchangeMargin, 0) / grainSamples, lanes: make([]envelope, len(p.recent))})
	}
	exchange := p.exchanges[last]
	exchange.entries = append(exchange.entries, e)
	p.extend(exchange, e.end()+exchangeMargin)
}
