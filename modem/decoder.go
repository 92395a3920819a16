package modem

// A decoder is the turbo decoder, with the symbols' demapping inside its loop:
// what the code says of two bits of a symbol sharpens the third.
//
// Every soft bit is log(P(1)/P(0)), in units of 1/softScale.
type decoder struct {
	channel  [codedBits]int32 // the sum of what the symbols say
	code     [codedBits]int32 // what the two constituent decoders say
	symbols  [Versions * versionSymbols][symbolBits]int32
	opinions [2][blockBits]int32 // each constituent decoder's share of code
	trellis  trellis
}

// decode returns the MSD, if the symbols so far give one with a right CRC.
func (d *decoder) decode(t *Tables, symbols []likelihood) (msd [MSDBytes]byte, ok bool) {
	clear(d.channel[:])
	clear(d.code[:])
	clear(d.symbols[:])
	clear(d.opinions[:])
	for range turboIterations {
		for encoder := range d.opinions {
			d.demap(t, symbols)
			d.constituent(t, encoder)
			if bits, known := d.decide(); known {
				if msd, ok = t.open(bits); ok {
					return msd, true
				}
			}
		}
	}
	return msd, false
}

func (d *decoder) demap(t *Tables, symbols []likelihood) {
	for n := range symbols {
		l, places, said := &symbols[n], &t.symbolBits[n], &d.symbols[n]
		var prior [symbolBits]int32
		for bit, place := range places {
			prior[bit] = d.channel[place] + d.code[place] - said[bit]
		}
		a, b, c := prior[0], prior[1], prior[2]
		m0, m1, m2, m3 := l[0], l[1]+c, l[2]+b, l[3]+b+c
		m4, m5, m6, m7 := l[4]+a, l[5]+a+c, l[6]+a+b, l[7]+a+b+c
		says := [symbolBits]int32{
			either(either(m4, m5), either(m6, m7)) - either(either(m0, m1), either(m2, m3)) - a,
			either(either(m2, m3), either(m6, m7)) - either(either(m0, m1), either(m4, m5)) - b,
			either(either(m1, m3), either(m5, m7)) - either(either(m0, m2), either(m4, m6)) - c,
		}
		for bit, place := range places {
			d.channel[place] += says[bit] - said[bit]
		}
		*said = says
	}
}

func (d *decoder) constituent(t *Tables, encoder int) {
	place := func(step int) int {
		switch {
		case step >= blockBits:
			return tail1At + encoder*tailBits + step - blockBits
		case encoder == 1:
			return int(t.interleaver[step])
		}
		return step
	}
	own, other := &d.opinions[encoder], &d.opinions[1-encoder]
	parityAt := parity1At + encoder*trellisSteps
	steps := &d.trellis.steps
	for step := range steps {
		at := place(step)
		steps[step] = softPair{d.channel[at], d.channel[parityAt+step]}
		if at < blockBits {
			steps[step].input += other[at]
		}
	}
	d.trellis.run()
	for step, says := range steps {
		at := place(step)
		d.code[parityAt+step], d.code[at] = temper(says.parity), temper(says.input)
		if at < blockBits {
			own[at] = d.code[at]
			d.code[at] += other[at]
		}
	}
}

// temper allows for errors that are not independent, and bounds the loop's growth.
func temper(soft int32) int32 {
	const limit = 200 * softScale
	return max(-limit, min(limit, soft*15/16))
}

// decide returns the likeliest block, unless so much of it is unknown that the
// CRC would be checking zeros of our own making.
func (d *decoder) decide() (bits block, known bool) {
	unknown := 0
	for i := range bits {
		soft := d.channel[i] + d.code[i]
		bits[i] = uint8(uint32(-soft) >> 31)
		if soft == 0 {
			unknown++
		}
	}
	return bits, unknown < crcBits
}
