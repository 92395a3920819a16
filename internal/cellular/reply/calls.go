// Package reply reads the information lines of 3GPP TS 27.007 as modules
// really spell them.
package reply

import (
	"slices"

	"github.com/ecall/ecall/internal/at"
)

// CallState is the <stat> of +CLCC.
type CallState int

// The states of a call. Gone is a vendor's addition.
const (
	Active CallState = iota
	Held
	Dialling
	Alerting
	Ringing
	Waiting
	Gone
)

// Answered reports whether a call in this state has been picked up.
func (s CallState) Answered() bool { return s == Active || s == Held }

// Call is a voice call that the module lists.
type Call struct {
	Index    int
	Incoming bool
	State    CallState
}

// Calls reads the reply to AT+CLCC. Data sessions and ended calls are left
// out. Whole is false if a line was damaged, so that a call may be missing.
func Calls(lines []string) (calls []Call, whole bool) {
	const voice = 0
	whole = true
	latest := map[int]int{}
	for _, line := range lines {
		fields := at.Split(line)
		index, ok1 := fields.Int(0)
		direction, ok2 := fields.Int(1)
		state, ok3 := fields.Int(2)
		mode, ok4 := fields.Int(3)
		if !ok1 || !ok2 || !ok3 || !ok4 || index < 0 || direction>>1 != 0 || state < 0 || state > int(Gone) {
			whole = false
			continue
		}
		if mode != voice {
			continue
		}
		// Some modules also send these lines unsolicited; the last one holds.
		call := Call{index, direction == 1, CallState(state)}
		if i, seen := latest[index]; seen {
			calls[i] = call
		} else {
			latest[index] = len(calls)
			calls = append(calls, call)
		}
	}
	return slices.DeleteFunc(calls, func(c Call) bool { return c.State == Gone }), whole
}
