package modem

// A burst is a preamble and what the listener made of the signal after it.
type burst struct {
	control        // NoMessage if no code word followed
	at       int64 // the sample where its sync frame began
	preamble match
	inverted bool // the line turns the signal over
	reliable bool // too good a fit to be chance or another message
}

// The levels that a control message must reach. A code word's fit varies much
// with the codec, so it is also judged against the other three.
const (
	doubtfulFit, doubtfulLead = 0.25, 0.12
	reliableFit, reliableLead = 0.35, 0.22
	reliableTogether          = 0.85 // the preamble's quality and the fit: clipping spoils the first, a low rate the second

	// After a clear preamble a START may be fainter still: to miss it costs the
	// MSD, and to imagine it only a repeat.
	faintFit, faintPreamble = 0.18, 0.5
)

// A listener finds preambles and reads the control messages that they begin.
// It needs no lock and no known polarity: each message is read on its own.
type listener struct {
	correlator correlator
	now        int64 // samples heard
	pending    burst
	waiting    bool
}

// push takes a frame, and returns a burst once what follows it has arrived.
func (l *listener) push(t *Tables, in *Frame) (burst, bool) {
	found, at := l.correlator.push(in)
	l.now += FrameSamples
	// A sidelobe or an echo is weaker than the preamble that it lies beside.
	if found.amplitude != 0 && (!l.waiting || abs(found.amplitude) > abs(l.pending.preamble.amplitude)) {
		lastPulse := l.now - FrameSamples - filterReach + int64(at)
		l.pending, l.waiting = burst{at: lastPulse - int64(t.lastPulseAt), preamble: found}, true
	}
	since := int(l.now-l.pending.at) - syncSamples
	if !l.waiting || since < linkFieldAt+fieldSamples {
		return burst{}, false
	}
	// A negated preamble begins a higher-layer ACK, or anything else on an
	// inverted line. The fields lie at different places, so try both readings.
	negated := l.pending.preamble.amplitude < 0
	link := l.readField(t, since-linkFieldAt, negated)
	if link.reliable() {
		return l.conclude(control{message: MessageStart + Message(link.word)}, link, negated), true
	}
	if since < secondFieldAt+fieldSamples {
		return burst{}, false
	}
	first, second := l.readField(t, since-firstFieldAt, !negated), l.readField(t, since-secondFieldAt, !negated)
	if worse := (reading{fit: min(first.fit, second.fit), lead: min(first.lead, second.lead)}); worse.fit > link.fit {
		return l.conclude(control{MessageHigherLayerACK, t.inFieldOrder(first.word<<2 | second.word)}, worse, !negated), true
	}
	return l.conclude(control{message: MessageStart + Message(link.word)}, link, negated), true
}

func (l *listener) conclude(c control, r reading, inverted bool) burst {
	l.waiting = false
	b := l.pending
	faintStart := c.message == MessageStart && r.fit >= faintFit && abs(b.preamble.quality) >= faintPreamble
	if r.lead >= doubtfulLead && (r.fit >= doubtfulFit || faintStart) {
		b.control, b.inverted = c, inverted
		b.reliable = r.reliable() && abs(b.preamble.quality)+r.fit >= reliableTogether
	}
	return b
}

// A reading is the code word that fits a data field best.
type reading struct {
	word uint8
	fit  float32 // the normalised correlation
	lead float32 // over the next best
}

func (r reading) reliable() bool { return r.fit >= reliableFit && r.lead >= reliableLead }

// readField reads the field that began so many samples ago.
func (l *listener) readField(t *Tables, ago int, inverted bool) reading {
	filtered := l.correlator.filtered[:]
	field := (*[patternSamples]int16)(filtered[len(filtered)+filterReach-ago:])
	patterns := &t.fieldPatterns
	var energy, start, nack, ack, send float32
	for i, sample := range field {
		y := float32(sample)
		energy += y * y
		start += y * patterns[0][i]
		nack += y * patterns[1][i]
		ack += y * patterns[2][i]
		send += y * patterns[3][i]
	}
	scale := 1 / sqrt(energy+1)
	if inverted {
		scale = -scale
	}
	var best reading
	var next float32
	for word, sum := range [...]float32{start, nack, ack, send} {
		fit := sum * scale
		next = max(next, min(fit, best.fit))
		if fit > best.fit {
			best = reading{word: uint8(word), fit: fit}
		}
	}
	best.lead = best.fit - next
	return best
}

func abs[T int | int64 | float32](x T) T {
	if x < 0 {
		return -x
	}
	return x
}
