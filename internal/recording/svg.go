package recording

import (
	"fmt"
	"html"
	"strings"
)

// The page, in pixels.
const (
	pageWidth   = 1200
	leftMargin  = 64
	rightMargin = 28
	plotWidth   = pageWidth - leftMargin - rightMargin
	lineHeight  = 18
	// letterWidth is a generous mean for the page's 13-pixel type.
	letterWidth = 8.5

	ink      = "#222"
	faintInk = "#666"
)

// A page is an SVG picture, drawn from the top down.
type page struct {
	body strings.Builder
	y    float64
}

func (p *page) text(x, y float64, attributes, text string) {
	fmt.Fprintf(&p.body, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (p *page) line(attributes, text string) {
	p.y += lineHeight + 4
	p.text(leftMargin, p.y, attributes, text)
}

func (p *page) paragraph(text string) {
	line := ""
	for word := range strings.FieldsSeq(text) {
		if letterWidth*float64(len(line)+len(word)) > plotWidth {
			p.line(fill(faintInk), line)
			line = ""
		}
		line = strings.TrimSpace(line + " " + word)
	}
	p.line(fill(faintInk), line)
}

func (p *page) rect(x, y, width, height float64, attributes, tooltip string) {
	fmt.Fprintf(&p.body, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s>`, x, y, width, height, attributes)
	if tooltip != "" {
		fmt.Fprintf(&p.body, "<title>%s</title>", html.EscapeString(tooltip))
	}
	p.body.WriteString("</rect>\n")
}

func fill(colour string) string { return `fill="` + colour + `"` }

// SVG draws the plot, once the scan has given its summary.
func (p *Plot) SVG(summary Summary) []byte {
	page := &page{y: 8}
	page.line(`font-size="16" font-weight="bold"`, p.title)
	page.paragraph(summary.String())
	for _, note := range summary.Notes() {
		page.paragraph("Note: " + note)
	}
	page.legend(summary)

	// Close-ups add nothing if one exchange is most of the recording.
	exchanges := p.exchanges
	if len(exchanges) == 1 && 3*(exchanges[0].to()-exchanges[0].from()) > 2*p.samples {
		exchanges = nil
	}
	page.panel(&p.whole, "Whole recording", len(exchanges) == 0)
	for _, exchange := range exchanges {
		page.panel(exchange, fmt.Sprintf("Close-up from %.1f s", seconds(exchange.from())), true)
	}
	if p.unzoomed+p.unmarked > 0 {
		page.paragraph(fmt.Sprintf("%d later messages have no close-up, and %d of them no mark.", p.unzoomed+p.unmarked, p.unmarked))
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" `+
		`font-family="sans-serif" font-size="13" %s>`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n",
		pageWidth, page.y+lineHeight, fill(ink), page.body.String())
}

func (p *page) legend(summary Summary) {
	const columns, swatch = 3, 12
	shown := 0
	p.y += 6
	for message, kind := range kinds {
		if summary.counts[message] == 0 {
			continue
		}
		if shown%columns == 0 {
			p.y += lineHeight
		}
		x := float64(leftMargin + shown%columns*plotWidth/columns)
		p.rect(x, p.y-swatch+1, swatch, swatch, fill(kind.colour), "")
		p.text(x+1.5*swatch, p.y, "", kind.name+": "+kind.meaning)
		shown++
	}
}
