package modem

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheTrackerFollowsDriftAndJumpsButNotRinging(t *testing.T) {
	const margin = 2 * trackingSpan
	line := slices.Concat(silence(preambleSpan), bench.fragment[:], silence(margin))
	lastPulse := len(line) - margin - 1
	for name, test := range map[string]struct {
		line   []int16
		late   int
		jumped bool
		want   tracker
	}{
		"on time":     {line, 0, false, tracker{found: 1}},
		"drift":       {line, -1, false, tracker{found: 1, offset: -1}},
		"a jump":      {line, trackingSpan, true, tracker{found: 1, offset: trackingSpan}},
		"upside down": {negated(line), filterReach, false, tracker{misses: 1}},
		"nothing":     {noise(1, len(line), 3000), 0, false, tracker{misses: 1}},
	} {
		var got tracker
		assert.Equal(t, test.jumped, got.track(test.line, lastPulse-test.late), name)
		assert.Equal(t, test.want, got, name)
	}
}
