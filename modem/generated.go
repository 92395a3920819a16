package modem

import "math"

// GeneratedData returns the optional parts of a [TableData] as the modem
// generates them, for comparison with the reference code's arrays.
func GeneratedData() TableData { return TableData{}.completed() }

// completed fills in the optional parts that d lacks.
func (d TableData) completed() TableData {
	fill := func(array *[]int16, generated []int16) {
		if len(*array) == 0 {
			*array = generated
		}
	}
	if d.CRCPolynomial == 0 {
		d.CRCPolynomial = crcGenerator
	}
	fast, robust := formats[Fast], formats[Robust]
	fill(&d.FastTone, sinePeriod(fast.tonePeriod))
	fill(&d.RobustTone, sinePeriod(robust.tonePeriod))
	fill(&d.FastPulse, basicWaveform(fast.symbolSamples, fast.pulseAt))
	fill(&d.RobustPulse, basicWaveform(robust.symbolSamples, robust.pulseAt))
	fill(&d.SyncFrame, syncTable(d.FastTone))
	fill(&d.DownlinkData, dataFields())
	return d
}

func sinePeriod(samples int) []int16 {
	period := make([]int16, samples)
	for i := range period {
		period[i] = int16(math.Round(toneAmplitude * math.Sin(2*math.Pi*float64(i)/float64(samples))))
	}
	return period
}

func basicWaveform(samples, pulseAt int) []int16 {
	waveform := make([]int16, samples)
	copy(waveform[pulseAt:], pulseShape[:])
	return waveform
}

func syncTable(tone []int16) []int16 {
	frame := make([]int16, syncSamples)
	repeat(frame[:toneSamples], tone)
	for pulse := range preamblePulses {
		frame[syncSamples-1-preambleSpan+pulse*pulseSpacing] = int16(pulseSign(pulse) * pulseAmplitude)
	}
	return frame[syncSamples-syncTableSamples:]
}

func dataFields() []int16 {
	const digits = fieldSamples / digitSamples
	basic := basicWaveform(digitSamples, 0)
	var fields []int16
	for _, word := range codeWords {
		for digit := digits - 1; digit >= 0; digit-- {
			fields = append(fields, modulate(basic, int(word>>(4*digit)&15), 16)...)
		}
	}
	return fields
}

// modulate returns the symbol for one of so many values. The lower half rotate
// the basic waveform; the upper half mirror them, negated.
func modulate(basic []int16, value, values int) []int16 {
	sign := 1
	if value >= values/2 {
		sign, value = -1, values-1-value
	}
	shift := value * len(basic) / (values / 2)
	symbol := make([]int16, len(basic))
	for i, sample := range basic {
		symbol[(i+shift)%len(basic)] = saturate(sign * int(sample))
	}
	return symbol
}

func pulseSign(pulse int) int {
	if preambleSigns[pulse] == '+' {
		return 1
	}
	return -1
}

func repeat(dst, period []int16) {
	for len(dst) > 0 {
		dst = dst[copy(dst, period):]
	}
}

func saturate(sample int) int16 { return int16(max(math.MinInt16, min(math.MaxInt16, sample))) }
