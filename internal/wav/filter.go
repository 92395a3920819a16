package wav

import "math"

// The low-pass filter is a Kaiser-windowed sinc, centred on 4 kHz rather than
// below it because the modem's pulses fill the band. It is flat to 3.6 kHz,
// and 70 dB down from 4.4 kHz.
const (
	filterReach = 24 // output samples on either side
	kaiserBeta  = 7
	// maxPhases is exact for every usual rate. For an odd one, the timing
	// error is under a thousandth of an input sample.
	maxPhases = 1024
)

// filter holds a row of taps for each place that an output sample can have
// between two input samples.
type filter struct {
	rate   int
	lead   int // taps before the input sample at or before the output's time
	phases [][]float32
}

func newFilter(rate int) *filter {
	if rate == Rate {
		return &filter{rate: rate, phases: [][]float32{{1}}}
	}
	ratio := float64(rate) / Rate
	half := int(math.Ceil(filterReach * ratio))
	f := &filter{rate: rate, lead: half - 1, phases: make([][]float32, min(Rate/gcd(rate, Rate), maxPhases))}
	for phase := range f.phases {
		centre := float64(f.lead) + float64(phase)/float64(len(f.phases))
		f.phases[phase] = make([]float32, 2*half)
		for i := range f.phases[phase] {
			f.phases[phase][i] = float32(windowedSinc((float64(i)-centre)/ratio) / ratio)
		}
	}
	return f
}

// windowedSinc takes its argument in output samples.
func windowedSinc(t float64) float64 {
	switch edge := t / filterReach; {
	case t == 0:
		return 1
	case math.Abs(edge) >= 1:
		return 0
	default:
		window := besselI0(kaiserBeta*math.Sqrt(1-edge*edge)) / besselI0(kaiserBeta)
		return window * math.Sin(math.Pi*t) / (math.Pi * t)
	}
}

func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-10; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
