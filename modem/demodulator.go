package modem

// pulsePlaces is how many places in a symbol can hold its pulse.
const pulsePlaces = symbolValues / 2

// How much of its training the equaliser keeps.
const (
	preambleWeight = 0.1 // a codec treats data differently
	historyWeight  = 0.8 // at each part: the clocks drift, and the codec's rate may change
)

// A demodulator turns data parts into likelihoods. Its equaliser learns the
// line from the preamble, and then from its own soft decisions on each part.
type demodulator struct {
	symbolSamples int
	centres       [pulsePlaces]int
	equaliser     equaliser
	calibrator    calibrator
	// recent are the latest parts, oldest first. Each better equaliser reads them again.
	recent [versionParts]dataPart

	// likelihoods has one entry for each symbol so far, in the order sent.
	likelihoods []likelihood
}

type dataPart struct {
	first, count int       // symbols
	samples      []float32 // from tapsBefore before the part
}

// begin trains on the sync frame at the start of x.
func (d *demodulator) begin(t *Tables, mode Mode, x []int16) {
	d.symbolSamples, d.likelihoods = formats[mode].symbolSamples, d.likelihoods[:0]
	for i := range d.recent {
		d.recent[i].count = 0
	}
	for place := range d.centres {
		d.centres[place] = peakOf(t.symbols[mode][place])
	}

	// The target is the preamble as the data pulse's matched filter would give it.
	basic, centre := t.symbols[mode][0], d.centres[0]
	from := t.lastPulseAt - preambleSpan - pulseSpacing/2
	preamble := &d.recent[0]
	preamble.load(x, from, preamblePulses*pulseSpacing)
	d.equaliser = equaliser{}
	for pulse := range preamblePulses {
		for lag := -pulseSpacing / 2; lag < pulseSpacing/2; lag++ {
			var target float32
			if abs(lag) <= len(pulseShape)/2 {
				target = float32(basic[(centre-lag+len(basic))%len(basic)]) / float32(abs(int(basic[centre])))
			}
			d.equaliser.observe(preamble.window(pulse*pulseSpacing+pulseSpacing/2+lag), float32(pulseSign(pulse))*target)
		}
	}
	d.equaliser.solve()
	d.equaliser.forget(preambleWeight)
}

// add demodulates so many symbols, beginning at x[from].
func (d *demodulator) add(x []int16, from, count int) {
	part := d.recent[0]
	part.first, part.count = len(d.likelihoods), count
	part.load(x, from, count*d.symbolSamples)
	copy(d.recent[:], d.recent[1:])
	d.recent[versionParts-1] = part
	d.likelihoods = append(d.likelihoods, make([]likelihood, count)...)

	d.read(&part)
	d.equaliser.forget(historyWeight)
	for n, l := range d.likelihoods[part.first:] {
		for place, pulse := range l.pulses() {
			d.equaliser.observe(part.window(n*d.symbolSamples+d.centres[place]), pulse)
		}
	}
	d.equaliser.solve()
	for i := range d.recent {
		d.read(&d.recent[i])
	}
}

// eraseLatest forgets what the latest part seemed to say.
func (d *demodulator) eraseLatest() {
	part := &d.recent[versionParts-1]
	clear(d.likelihoods[part.first:])
	part.count = 0
}

func (d *demodulator) read(part *dataPart) {
	if part.count == 0 {
		return
	}
	outputs := d.calibrator.outputs[:part.count]
	for n := range outputs {
		for place, centre := range d.centres {
			outputs[n][place] = d.equaliser.apply(part.window(n*d.symbolSamples + centre))
		}
	}
	d.calibrator.calibrate(d.likelihoods[part.first:][:part.count])
}

// load copies a stretch of x with the equaliser's margins, less its DC. The
// margin after a data part is silent, so it need not have arrived.
func (p *dataPart) load(x []int16, from, length int) {
	var sum int
	for _, sample := range x[from : from+length] {
		sum += int(sample)
	}
	p.samples = p.samples[:0]
	for at := from - tapsBefore; at < from+length+tapsAfter; at++ {
		var sample float32
		if at < len(x) {
			sample = float32(int(x[at]) - sum/length)
		}
		p.samples = append(p.samples, sample)
	}
}

func (p *dataPart) window(at int) *window { return (*window)(p.samples[at:]) }

func peakOf(waveform []int16) (peak int) {
	for i, sample := range waveform {
		if abs(int(sample)) > abs(int(waveform[peak])) {
			peak = i
		}
	}
	return peak
}
