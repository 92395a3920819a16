package at

import (
	"regexp"
	"strings"
)

// Direction says who sent a line.
type Direction string

// The directions, as transcripts write them.
const (
	Sent     Direction = ">"
	Received Direction = "<"
)

// Trace is shown each line, with PINs, telephone numbers, the contents of SIM
// files, cell identities and MSDs masked.
type Trace func(direction Direction, line string)

func (t Trace) note(direction Direction, line string) {
	if t != nil {
		t(direction, Mask(line))
	}
}

const masked = "***"

var (
	// secrets keep their first group and lose the rest of the match.
	secrets = []*regexp.Regexp{
		regexp.MustCompile(`(?i)(\+(?:CPIN2?|CPWD|CLCK)=)[^?].*`),
		regexp.MustCompile(`(?i)^(ATD)[^;]+`),
		regexp.MustCompile(`^(\+(?:CLIP|COLP|CCWA|CNAP|CNUM):).*`),
		regexp.MustCompile(`^(\+CRSM: *\d+, *\d+,).+`),
		regexp.MustCompile(`^(\+C[EG]?REG: *\d+,(?: *\d{1,3},)?).*,.*`),
		regexp.MustCompile(`^((?:\+CLCC|\^DSCI|#ECAM):(?:[^,]*,){4}).+`),
	}
	// Lines that we do not know lose whatever could be a number or data.
	longValue = regexp.MustCompile(`[0-9A-Fa-f]{16,}|\+?[0-9]{6,}|"\+?[0-9]{3,}"`)
)

// Mask hides what a [Trace] must not show.
func Mask(line string) string {
	for _, secret := range secrets {
		line = secret.ReplaceAllString(line, "${1}"+masked)
	}
	if strings.HasPrefix(line, "+COPS:") { // network codes are public
		return line
	}
	return longValue.ReplaceAllString(line, masked)
}
