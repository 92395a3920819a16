package at

import (
	"errors"
	"strings"
)

// After these errors the connection can be used further.
var (
	errBadCommand = errors.New("not an AT command")
	ErrTimeout    = errors.New("no result in time")
	ErrAbandoned  = errors.New("command abandoned")
	ErrRestarted  = errors.New("the module restarted")
	ErrMute       = errors.New("the module does not respond")
)

// ErrPortLost means that the connection is of no more use.
var ErrPortLost = errors.New("the port was lost")

// The results of a dial or an answer, which also come unsolicited.
const (
	NoCarrier  = "NO CARRIER"
	Busy       = "BUSY"
	NoAnswer   = "NO ANSWER"
	noDialTone = "NO DIALTONE"

	resultConnect = "CONNECT"
	resultOK      = "OK"
	prompt        = ">"
	cmePrefix     = "+CME ERROR:"
)

// ResultError is a final result that reports failure.
type ResultError struct{ Result string }

func (e *ResultError) Error() string { return "the module said " + e.Result }

// CME is an equipment error of TS 27.007 9.2, by its number and by its text.
type CME struct{ number, text string }

// The equipment errors that callers tell apart.
var (
	NoSIM      = CME{"10", "SIM not inserted"}
	PINNeeded  = CME{"11", "SIM PIN required"}
	PUKNeeded  = CME{"12", "SIM PUK required"}
	SIMFailure = CME{"13", "SIM failure"}
	SIMWrong   = CME{"15", "SIM wrong"}
)

// Matches reports whether err is this error, in either spelling.
func (c CME) Matches(err error) bool {
	detail, found := strings.CutPrefix(Result(err), cmePrefix)
	detail = strings.TrimSpace(detail)
	return found && (detail == c.number || strings.EqualFold(detail, c.text))
}

// Result returns the final result that err reports, or "" if there was none.
func Result(err error) string {
	if failure, ok := errors.AsType[*ResultError](err); ok {
		return failure.Result
	}
	return ""
}

// IsCallResult reports whether line tells how a call went.
func IsCallResult(line string) bool {
	switch line {
	case NoCarrier, Busy, NoAnswer, noDialTone, "NO DIAL TONE", resultConnect:
		return true
	}
	return strings.HasPrefix(line, resultConnect+" ")
}

// isResult reports whether line ends any command.
func isResult(line string) bool {
	switch line {
	case resultOK, "ERROR", "ABORTED", "COMMAND NOT SUPPORT":
		return true
	}
	return strings.HasPrefix(line, cmePrefix) || strings.HasPrefix(line, "+CMS ERROR:")
}
