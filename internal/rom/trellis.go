package rom

import (
	"math/bits"
	"slices"
)

const (
	trellisStates = 8
	trellisInputs = 2
)

// trellis is the encoder's next states, then its parity bits.
type trellis [2][trellisStates * trellisInputs]int16

var trellisArrays = [...]string{"stateTrans", "outputParity"}

// checkTrellis compares the file's constituent encoder with ours. How the
// file indexes it is not known, so any one layout that fits will do.
func (i *importer) checkTrellis() {
	var theirs [len(trellisArrays)][]int16
	for n, array := range trellisArrays {
		theirs[n], _ = i.optional(array, len(trellis{}[n]))
	}
	var agreeing []int
	for layout := range 4 {
		ours := ourTrellis(layout&1 == 1, layout&2 == 2)
		var same []int
		for n := range ours {
			if slices.Equal(ours[n][:], theirs[n]) {
				same = append(same, n)
			}
		}
		if len(same) > len(agreeing) {
			agreeing = same
		}
	}
	for n, array := range trellisArrays {
		switch {
		case slices.Contains(agreeing, n):
			i.report(array, Agrees, "")
		case len(theirs[n]) == len(trellis{}[n]):
			i.report(array, Differs, "in every index order tried; ours is used, and only 'tables verify' can tell whether it is right")
		}
	}
}

// ourTrellis tabulates feedback 1+D^2+D^3 and parity 1+D+D^3.
func ourTrellis(stateMajor, newestBitLowest bool) (t trellis) {
	number := func(state uint8) uint8 {
		if newestBitLowest {
			return bits.Reverse8(state) >> 5
		}
		return state
	}
	for state := range uint8(trellisStates) {
		for input := range uint8(trellisInputs) {
			d1, d2, d3 := state>>2, state>>1&1, state&1
			fed := input ^ d2 ^ d3
			index := input*trellisStates + number(state)
			if stateMajor {
				index = number(state)*trellisInputs + input
			}
			t[0][index], t[1][index] = int16(number(fed<<2|state>>1)), int16(fed^d1^d3)
		}
	}
	return t
}
