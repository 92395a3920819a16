package modem

// An outcome is how far a reception has come.
type outcome uint8

const (
	undecided outcome = iota
	decoded
	lost      // the fragments went missing
	exhausted // all versions came in vain
)

// An uplinkReceiver takes one transmission at a time from its sync frame to its MSD.
type uplinkReceiver struct {
	tables  *Tables
	history [historySamples]int16
	now     int64

	reception
	signal      []int16 // since the sync frame began, the right way up
	demodulator demodulator
	decoder     decoder
}

// A reception is the state of one transmission.
type reception struct {
	active   bool
	sync     burst
	mode     Mode
	inverted bool
	tracker
	parts   int  // data parts taken
	tracked bool // the fragment after the last of them has been looked for
	needed  int  // samples up to the end of that part
	msd     [MSDBytes]byte
}

func newUplinkReceiver(t *Tables) *uplinkReceiver { return &uplinkReceiver{tables: t} }

// begin drops any reception for that of a burst which r recognises.
func (r *uplinkReceiver) begin(b burst) {
	x := r.fromSync(b)
	mode, _ := readTone(x)
	r.reception = reception{
		active: true, sync: b, mode: mode, inverted: b.preamble.amplitude < 0, tracked: true,
		tracker: tracker{amplitude: r.amplitudeOf(b)},
	}
	r.signal = r.signal[:0]
	r.keep(x)
	r.demodulator.begin(r.tables, mode, r.signal)
}

func (r *uplinkReceiver) keep(x []int16) {
	for _, sample := range x {
		if r.inverted {
			sample = ^sample
		}
		r.signal = append(r.signal, sample)
	}
}

// push takes every frame of the line, whether or not a reception is active.
func (r *uplinkReceiver) push(in *Frame) outcome {
	copy(r.history[:], r.history[FrameSamples:])
	copy(r.history[historySamples-FrameSamples:], in[:])
	r.now += FrameSamples
	if !r.active {
		return undecided
	}
	r.keep(in[:])
	var result outcome
	if r.tracked {
		result = r.takePart()
	} else {
		result = r.takeFragment()
	}
	r.active = result == undecided
	return result
}

// partSpan returns where a data part lies in a transmission, in samples.
func (m Mode) partSpan(part int) (from, to int) {
	format := &formats[m]
	from = (m.frames(part/versionParts) + format.partAt[part%versionParts]) * FrameSamples
	return from, from + partSymbols[part%versionParts]*format.symbolSamples
}

func (r *uplinkReceiver) takePart() outcome {
	from, to := r.mode.partSpan(r.parts)
	if len(r.signal) < to+r.offset {
		return undecided
	}
	r.demodulator.add(r.signal, from+r.offset, partSymbols[r.parts%versionParts])
	r.parts++
	r.tracked, r.needed = false, to+r.offset
	if r.parts < versionParts {
		return undecided
	}
	var ok bool
	if r.msd, ok = r.decoder.decode(r.tables, r.demodulator.likelihoods); ok {
		return decoded
	}
	if r.parts == Versions*versionParts {
		return exhausted
	}
	return undecided
}

func (r *uplinkReceiver) takeFragment() outcome {
	lastPulse := r.needed + len(r.tables.fragment) - syncSamples + r.tables.lastPulseAt
	if len(r.signal) <= lastPulse+trackingSpan+filterReach {
		return undecided
	}
	r.tracked = true
	if jumped := r.track(r.signal, lastPulse); jumped {
		// Somewhere in the last part the symbols went out of step, and
		// confident errors cost more than a gap.
		r.demodulator.eraseLatest()
	}
	if r.gone() {
		return lost
	}
	return undecided
}
