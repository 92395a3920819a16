package reply

import (
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

// releaseCauses are those of TS 24.008 10.5.4.11 that change what happens next.
var releaseCauses = []struct {
	cause   ivs.Cause
	numbers []int
	phrases []string
}{
	{ivs.Released, []int{16, 31}, []string{"normal call clearing", "normal clearing", "normal, unspecified", "normal unspecified"}},
	{ivs.Busy, []int{17, 21}, []string{"user busy", "call rejected"}},
	{ivs.Unreachable, []int{18, 19}, []string{"no user responding", "no answer"}},
}

// ReleaseCause reads a +CEER line. Its form is free, so anything that is not
// plainly one of a few causes counts as a drop.
func ReleaseCause(line string) ivs.Cause {
	fields := at.Split(line)
	number := 0
	for i := range fields {
		if n, ok := fields.Int(i); ok {
			number = n
		}
	}
	text := strings.ToLower(line)
	for _, known := range releaseCauses {
		said := func(phrase string) bool { return strings.Contains(text, phrase) && !strings.Contains(text, "abnormal") }
		if slices.Contains(known.numbers, number) || slices.ContainsFunc(known.phrases, said) {
			return known.cause
		}
	}
	return ivs.Dropped
}
