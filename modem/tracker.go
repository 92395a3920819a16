package modem

// A tracker follows the timing of a transmission by its sync fragments.
type tracker struct {
	amplitude float32 // of the preamble's pulses
	offset    int     // samples by which the signal has fallen behind its sync frame
	found     int
	misses    int // in a row
}

const (
	driftSpan     = 2 // samples: a larger step is a jump
	leastFragment = 0.45
	leastJump     = 0.7
	// unconfirmedMisses ends a reception sooner if no fragment ever came.
	unconfirmedMisses = 2
)

// track looks for a fragment whose last pulse should be at x[expected], and
// reports whether the timing jumped.
func (t *tracker) track(x []int16, expected int) (jumped bool) {
	var near, far match
	var nearStep, farStep int
	var opposite float32
	for step := -trackingSpan; step <= trackingSpan; step++ {
		m := matchPulses(x, expected+step, preamblePulses-fragmentPulses, preamblePulses)
		if step == 0 {
			m.amplitude *= 1.15 // a codec's jitter is no reason to move
		}
		if abs(step) <= driftSpan && m.amplitude > near.amplitude {
			near, nearStep = m, step
		}
		if abs(step) <= 2*driftSpan {
			opposite = max(opposite, -m.amplitude)
		}
		if abs(step) > driftSpan && m.amplitude > far.amplitude {
			far, farStep = m, step
		}
	}
	switch {
	case far.quality >= leastJump && far.amplitude > max(2*near.amplitude, t.amplitude/3):
		t.offset += farStep
		jumped = true
	// A stronger peak of the other sign means that a damaged preamble locked us
	// on to a pulse's ringing, upside down.
	case near.quality >= leastFragment && near.amplitude > max(t.amplitude/8, 0.8*opposite):
		t.offset += nearStep
	default:
		t.misses++
		return false
	}
	t.found++
	t.misses = 0
	return jumped
}

// gone reports whether the transmission has ended, or never was one.
func (t *tracker) gone() bool {
	return t.misses >= lockMisses || t.found == 0 && t.misses >= unconfirmedMisses
}
