package modem

// historySamples reaches from a frame after a burst is concluded back to
// before its sync frame.
const historySamples = messageSamples + 2*FrameSamples

// The levels that tell an MSD's sync frame from other things with a preamble.
const (
	leastUplinkSync    = 0.72 // the preamble's quality and a quarter of the tone's purity
	leastThird         = 0.35 // two thirds of the preamble: lost frames may spoil one
	leastTonelessHead  = 0.3
	leastTonelessThird = 0.7
	leastTone          = 0.3
	toneWindow         = 2 * FrameSamples
	interruptingTone   = 0.7
	leastDataPower     = 0.05 // against the preamble's
)

// fromSync returns what has been heard since the burst's sync frame began.
func (r *uplinkReceiver) fromSync(b burst) []int16 {
	return r.history[historySamples-int(r.now-b.at):]
}

// recognises reports whether a burst begins a transmission that is worth more
// than the one in hand.
func (r *uplinkReceiver) recognises(b burst) bool {
	// By chance, data may pass for a doubtful link-layer message.
	if b.reliable || b.message == MessageHigherLayerACK {
		return false
	}
	if r.active && r.amplitudeOf(b) < r.amplitude/2 {
		return false // an echo of the downlink
	}
	x := r.fromSync(b)
	_, tone := readTone(x)
	if abs(b.preamble.quality)+tone/4 < leastUplinkSync {
		return false
	}
	head, middle, tail := r.third(b, 0), r.third(b, 1), r.third(b, 2)
	if tone >= leastTone {
		median := max(min(head, middle), min(max(head, middle), tail))
		return median >= leastThird && dataFollows(x)
	}
	// The tone may have been lost; but a fragment with lucky data before it
	// looks much the same, so a reception that is going well stays.
	settled := r.active && r.found > 0
	return !settled && head >= leastTonelessHead && min(middle, tail) >= leastTonelessThird && dataFollows(x)
}

// third returns the quality of a third of the preamble, the right way up.
func (r *uplinkReceiver) third(b burst, n int) float32 {
	const pulses = preamblePulses / 3
	quality := matchPulses(r.fromSync(b), r.tables.lastPulseAt, n*pulses, (n+1)*pulses).quality
	if b.preamble.amplitude < 0 {
		return -quality
	}
	return quality
}

// amplitudeOf measures the preamble on the line: the listener's is levelled.
func (r *uplinkReceiver) amplitudeOf(b burst) float32 {
	return abs(matchPulses(r.fromSync(b), r.tables.lastPulseAt, 0, preamblePulses).amplitude)
}

// readTone returns the mode whose tone begins x, and the tone's purity.
func readTone(x []int16) (Mode, float32) {
	tone := x[toneSamples-toneWindow : toneSamples] // a codec takes a while to settle on it
	fast, robust := purity(tone, Fast), purity(tone, Robust)
	if robust > max(fast, leastTone/2) {
		return Robust, robust
	}
	return Fast, fast
}

// dataFollows tells an MSD from a SEND whose code word is missing: after that
// comes silence, or the tone of the sync frame that cut it short.
func dataFollows(x []int16) bool {
	for at := syncSamples / 2; at+toneWindow <= len(x); at += FrameSamples / 2 {
		if purity(x[at:at+toneWindow], Fast) > interruptingTone {
			return false
		}
	}
	// A SEND is silent on both sides of its field; one side may be a lost frame.
	const ringing = 40
	before := power(x, syncSamples+FrameSamples, syncSamples+linkFieldAt)
	after := power(x, syncSamples+linkFieldAt+fieldSamples+ringing, messageSamples-filterReach)
	return max(before, after) > leastDataPower*power(x, toneSamples, syncSamples)
}

func power(x []int16, from, to int) float32 {
	var energy float32
	for at := from; at < to; at++ {
		y := float32(sharpen(x, at))
		energy += y * y
	}
	return energy / float32(to-from)
}
