package modem

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// VerifyACK settles the order of a higher-layer ACK's two fields from a
// recording, with one slice for each channel, in which another modem sends the
// given value. It settles nothing if the value's halves are equal (0, 5, 10 or
// 15), or if the recording holds the value in both orders.
func VerifyACK(t *Tables, value uint8, channels ...[]int16) (Verification, error) {
	heard := map[uint8]bool{}
	for _, channel := range channels {
		for _, seen := range sightingsIn(t, channel) {
			if seen.Message == MessageHigherLayerACK && seen.Reliable {
				heard[seen.Value] = true
			}
		}
	}
	v := Verification{Tables: t}
	asIs, swapped := heard[value], heard[value&3<<2|value>>2]
	switch {
	case len(heard) == 0:
		return Verification{}, errors.New("the recording holds no clear higher-layer ACK")
	case value > 15, !asIs && !swapped:
		return Verification{}, fmt.Errorf("the recording's higher-layer ACKs read as %d, which is not %d in either order of the fields",
			slices.Sorted(maps.Keys(heard)), value)
	case !asIs:
		var err error
		if v.Tables, err = t.flipped(ackOrder); err != nil {
			return Verification{}, err
		}
	}
	v.Settled.ACKLowBitsFirst = asIs != swapped
	return v.onTopOf(t)
}
