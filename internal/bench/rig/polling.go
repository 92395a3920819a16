package rig

import (
	"regexp"
	"strings"
)

var (
	question = regexp.MustCompile(`^AT(?:I?|\+(?:CLCC|CSQ|CRSM=.*|CGM[IMR])|.*\?)$`)
	// news may come in the middle of any reply.
	news = regexp.MustCompile(`^(?:RING|NO CARRIER|BUSY|NO ANSWER|RDY)$`)
)

// Polling picks out the AT commands that only ask how things stand, and their
// replies. It must be shown every entry, in order.
type Polling struct{ asked string }

// Is reports whether the entry is such a line.
func (p *Polling) Is(e Entry) bool {
	if e.Source != AT {
		return false
	}
	line := e.Text[len("> "):]
	if e.Name == "command" {
		if p.asked = ""; question.MatchString(line) {
			p.asked = line
		}
		return p.asked != ""
	}
	name, _, named := strings.Cut(line, ":")
	switch {
	case p.asked == "", news.MatchString(line):
		return false
	case line == "OK", strings.HasSuffix(name, "ERROR"):
		p.asked = ""
		return true
	default:
		return !named || strings.HasPrefix(p.asked, "AT"+name)
	}
}
