package modem

import "math"

// softScale is the number of units in one nat of every soft value.
const softScale = 64

// A likelihood is the log-likelihood of each value of one symbol, against the
// likeliest. All zero is a symbol of which nothing is known.
type likelihood [symbolValues]int32

// pulses returns the expected pulse at each place, from -1 to 1.
func (l *likelihood) pulses() (pulses [pulsePlaces]float32) {
	var chance [symbolValues]float32
	var total float32
	for value, soft := range l {
		chance[value] = float32(math.Exp(float64(soft) / softScale))
		total += chance[value]
	}
	for place := range pulses {
		pulses[place] = (chance[place] - chance[symbolValues-1-place]) / total
	}
	return pulses
}

const maxPartSymbols = 160

// A calibrator weighs the equaliser's outputs. A codec renders some stretches
// well and garbles others, so each symbol is trusted by the signal and noise
// around it. The constants were chosen for the most information through AMR.
type calibrator struct {
	outputs       [maxPartSymbols][pulsePlaces]float32
	peaks         [maxPartSymbols]float32
	signal, noise [maxPartSymbols]float32
}

const (
	trust       = 1.05
	trustGrowth = 0.7 // 1 would suit Gaussian noise; a codec's has longer tails
	mostSure    = 9   // nats: a concealed frame looks clean and is wrong
)

// calibrate fills in a likelihood for each of the first outputs.
func (c *calibrator) calibrate(likelihoods []likelihood) {
	signal, noise := c.signal[:len(likelihoods)], c.noise[:len(likelihoods)]
	for n := range likelihoods {
		var peak, energy float32
		for _, output := range c.outputs[n] {
			peak, energy = max(peak, abs(output)), energy+output*output
		}
		c.peaks[n], signal[n], noise[n] = peak, peak, max(0, energy-peak*peak)/(pulsePlaces-1)
	}
	smoothing{decay: 0.9, pull: 20}.apply(signal)
	smoothing{decay: 0.7, pull: 7}.apply(noise)
	for n := range likelihoods {
		const tiny = 1e-9
		ratio := signal[n] * signal[n] / (noise[n] + tiny)
		weight := float32(trust*math.Pow(float64(ratio), trustGrowth)) / (signal[n] + tiny)
		for place, output := range c.outputs[n] {
			likelihoods[n][place] = int32(softScale * max(-mostSure, weight*(output-c.peaks[n])))
			likelihoods[n][symbolValues-1-place] = int32(softScale * max(-mostSure, weight*(-output-c.peaks[n])))
		}
	}
}

// A smoothing is a two-sided moving average, drawn towards the overall mean.
type smoothing struct {
	decay float32 // of a neighbour's weight, for each step away
	pull  float32 // the weight of the overall mean
}

func (s smoothing) apply(values []float32) {
	var sums, weights [maxPartSymbols]float32
	var mean, sum, weight float32
	for i, value := range values {
		mean += value / float32(len(values))
		sum, weight = sum*s.decay+value, weight*s.decay+1
		sums[i], weights[i] = sum, weight
	}
	sum, weight = 0, 0
	for i := len(values) - 1; i >= 0; i-- {
		sum, weight = sum*s.decay+values[i], weight*s.decay+1
		values[i] = (sums[i] + sum + s.pull*mean) / (weights[i] + weight + s.pull)
	}
}
