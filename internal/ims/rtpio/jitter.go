package rtpio

// Sizes are in samples.
const (
	ringSize = 8192
	// margin is how much later than the first a packet may be and still play.
	margin = 2 * frameSamples
	// The buffer has run over if it holds more than deepest for overrunFrames.
	deepest       = 10 * frameSamples
	overrunFrames = 50
	// Each frame in which a packet comes late adds latePenalty to a score, and
	// each timely packet takes one off. At underrunScore the buffer has run
	// under. So one late packet, or one burst, is a loss and not a slip.
	latePenalty   = 16
	underrunScore = 3 * latePenalty
)

// Playout counts the jitter buffer's repairs.
type Playout struct {
	// Late is the packets that came after their time.
	Late uint32
	// Slips is the times that the delay was changed.
	Slips uint32
}

// jitterBuffer places samples by timestamp, so packet size and order do not
// matter. Its delay stays fixed until it runs over or under, because every
// change costs the in-band modem its synchronisation.
type jitterBuffer struct {
	samples [ringSize]int16
	present [ringSize]bool

	started    bool
	ssrc       uint32
	next       uint32 // the timestamp to play next
	newest     uint32 // the timestamp of the newest packet
	lateScore  int
	penalised  bool // in this frame
	deepFrames int
	strayed    bool // the previous packet was out of range

	concealer concealer
	playout   Playout
}

func (b *jitterBuffer) put(ssrc, timestamp uint32, codec Codec, payload []byte) {
	if len(payload) == 0 || !b.admit(ssrc, timestamp, len(payload)) {
		return
	}
	if int32(timestamp-b.newest) > 0 {
		b.newest = timestamp
	}
	for i, code := range payload {
		if at := timestamp + uint32(i); at-b.next < ringSize {
			b.samples[at%ringSize], b.present[at%ringSize] = codec.decode(code), true
		}
	}
}

// admit moves the playing point if the packet shows that it must.
func (b *jitterBuffer) admit(ssrc, timestamp uint32, length int) bool {
	lead := int(int32(timestamp - b.next))
	switch {
	case !b.started || ssrc != b.ssrc:
		b.restart(ssrc, timestamp)
	case lead > ringSize-length:
		// One wild timestamp is noise; two are a new timeline.
		if !b.strayed {
			b.strayed = true
			return false
		}
		b.restart(ssrc, timestamp)
	case lead < 0:
		b.playout.Late++
		if !b.penalised {
			b.lateScore += latePenalty
			b.penalised = true
		}
		if b.lateScore < underrunScore {
			return lead > -length // its tail may still be of use
		}
		if lead < -ringSize/2 {
			b.restart(ssrc, timestamp)
		} else {
			b.slipTo(timestamp - margin)
		}
	default:
		b.lateScore = max(b.lateScore-1, 0)
	}
	b.strayed = false
	return true
}

func (b *jitterBuffer) restart(ssrc, timestamp uint32) {
	if b.started {
		b.playout.Slips++
	}
	clear(b.present[:])
	b.started, b.ssrc, b.next, b.newest = true, ssrc, timestamp-margin, timestamp
	b.lateScore, b.deepFrames = 0, 0
}

func (b *jitterBuffer) slipTo(timestamp uint32) {
	// Whichever way it moves, the slots passed over get a new meaning.
	from, to := b.next, timestamp
	if int32(to-from) < 0 {
		from, to = to, from
	}
	for at := from; at != to; at++ {
		b.present[at%ringSize] = false
	}
	b.next, b.lateScore, b.deepFrames = timestamp, 0, 0
	b.playout.Slips++
}

func (b *jitterBuffer) depth() int32 { return int32(b.newest - b.next) }

// dropBacklog skips what piled up while nobody was reading.
func (b *jitterBuffer) dropBacklog() {
	if b.started && b.depth() > margin+2*frameSamples {
		b.slipTo(b.newest - margin)
	}
}

func (b *jitterBuffer) get(frame *[frameSamples]int16) {
	if !b.started {
		clear(frame[:])
		return
	}
	if b.deepFrames++; b.depth() <= deepest {
		b.deepFrames = 0
	} else if b.deepFrames == overrunFrames {
		b.dropBacklog()
	}
	for i := range frame {
		if slot := b.next % ringSize; b.present[slot] {
			frame[i], b.present[slot] = b.samples[slot], false
			b.concealer.hear(frame[i])
		} else {
			frame[i] = b.concealer.invent()
		}
		b.next++
	}
	b.penalised = false
}
