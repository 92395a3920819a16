package report

import (
	"regexp"

	"github.com/ecall/ecall/internal/bench/rig"
)

// routine is the AT dialogue that goes on all the time: questions, and their answers.
var routine = regexp.MustCompile(`^(AT|AT\+(CLCC|CSQ|CG|CRSM|CSIM|CPINR|COPS=3).*|AT.*\?|OK|\+CPIN: READY|\+(CLCC|CSQ|CREG|CEREG|CRSM|COPS|CEN\d|CFUN):.*)$`)

// story leaves out of a timeline the polling, and the modem's repeats.
func story(entries []rig.Entry) (told []rig.Entry) {
	lastOfModem := ""
	for _, e := range entries {
		switch {
		case e.Source == rig.AT && routine.MatchString(e.Fields["line"]), rig.Is(rig.Daemon, "msd-built")(e):
			continue
		case e.Source == rig.Modem && e.Text == lastOfModem:
			continue
		case e.Source == rig.Modem:
			lastOfModem = e.Text
		case e.Source == rig.Network, e.Source == rig.PSAP && e.Name != "hears":
			lastOfModem = ""
		}
		told = append(told, e)
	}
	return told
}
