package module

import (
	"cmp"
	"fmt"
)

var causeTexts = map[Cause]string{
	causeRadioLost: "Radio link lost", CauseUnassigned: "Unassigned/unallocated number",
	CauseNormal: "Normal call clearing", CauseBusy: "User busy", CauseNoResponse: "No user responding",
	CauseNoAnswer: "User alerting, no answer", CauseRejected: "Call rejected",
	CauseNoCircuit: "No circuit/channel available", CauseTemporaryFailure: "Temporary failure",
}

// reportOf words a cause for +CEER. The shapes differ on purpose; that they are
// these vendors' own is not claimed.
func (m *Module) reportOf(cause Cause) string {
	text := cmp.Or(causeTexts[cause], fmt.Sprintf("Cause %d", cause))
	switch m.config.Personality {
	case Quectel:
		return fmt.Sprintf("1,%d", cause)
	case UBlox:
		return fmt.Sprintf(`"CC disconnect",%d,%q`, cause, text)
	default:
		return text
	}
}

func (m *Module) lastReport(request) result {
	if m.has(OddReport) {
		return m.inform(`+CEER: "No report available",0,"No cause information available"`)
	}
	return m.inform("+CEER: " + cmp.Or(m.report, `"No report available"`))
}
