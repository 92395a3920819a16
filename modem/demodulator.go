package modem

// A likelihood is the log-likelihood of each value of one symbol, in units of
// 1/softScale. All zero is a symbol of which nothing is known.
type likelihood [symbolValues]int32

const softScale = 64

// A demodulator turns data parts into likelihoods.
type demodulator struct {
	symbols *[symbolValues][]int16
	// likelihoods has one entry for each symbol so far, in the order sent.
	likelihoods []likelihood
}

func (d *demodulator) begin(t *Tables, mode Mode, _ []int16) {
	d.symbols, d.likelihoods = &t.symbols[mode], d.likelihoods[:0]
}

// add demodulates so many symbols, beginning at x[from].
func (d *demodulator) add(x []int16, from, count int) {
	samples := len(d.symbols[0])
	outputs := make([][symbolValues]float32, count)
	energy := float32(1)
	for n := range outputs {
		for value, symbol := range d.symbols {
			for i, s := range symbol {
				outputs[n][value] += float32(s) / 32768 * float32(int(x[from+n*samples+i])-int(x[from+n*samples+i-1])/2)
			}
			energy += outputs[n][value] * outputs[n][value]
		}
	}
	scale := 2 * softScale / sqrt(energy/float32(count*symbolValues))
	for _, output := range outputs {
		var l likelihood
		for value := range l {
			l[value] = int32(output[value] * scale)
		}
		d.likelihoods = append(d.likelihoods, l)
	}
}

// erase forgets what the latest symbols seemed to be.
func (d *demodulator) erase(count int) { clear(d.likelihoods[len(d.likelihoods)-count:]) }
