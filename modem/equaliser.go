package modem

import "math"

// The equaliser's span around a pulse. A speech codec smears a pulse forwards
// in time, so most of the taps come after it.
const (
	tapsBefore = 6
	tapsAfter  = 26
	taps       = tapsBefore + 1 + tapsAfter
)

// A window is the signal around one place where a pulse may be.
type window = [taps]float32

// An equaliser is the linear filter that best estimates, by least squares, the
// pulse at the middle of a window: +1, -1 or 0.
type equaliser struct {
	filter      window
	covariance  [taps]window // the lower triangle
	correlation window
}

func (e *equaliser) apply(w *window) float32 {
	var a, b, c float32 // three sums, so that the additions overlap
	for i := 0; i < taps-2; i += 3 {
		a += w[i] * e.filter[i]
		b += w[i+1] * e.filter[i+1]
		c += w[i+2] * e.filter[i+2]
	}
	return a + b + c
}

// observe adds an example for the next solve.
func (e *equaliser) observe(w *window, pulse float32) {
	for i, x := range w {
		e.correlation[i] += x * pulse
		row := &e.covariance[i]
		for j, y := range w[:i+1] {
			row[j] += x * y
		}
	}
}

// forget scales the weight of all examples so far.
func (e *equaliser) forget(keep float32) {
	for i := range taps {
		e.correlation[i] *= keep
		for j := range i + 1 {
			e.covariance[i][j] *= keep
		}
	}
}

// solve sets the filter, by Cholesky's method. It supposes some white noise on
// top of the examples, so as not to boost a band that they hardly use.
func (e *equaliser) solve() {
	const noiseShare = 0.1
	noise := 1.0
	for i := range taps {
		noise += noiseShare * float64(e.covariance[i][i]) / taps
	}
	var factor [taps][taps]float64
	var x [taps]float64
	for i := range taps {
		for j := range i + 1 {
			sum := float64(e.covariance[i][j])
			for k := range j {
				sum -= factor[i][k] * factor[j][k]
			}
			if j < i {
				factor[i][j] = sum / factor[j][j]
			} else {
				factor[i][i] = math.Sqrt(sum + noise)
			}
		}
		x[i] = float64(e.correlation[i])
		for k := range i {
			x[i] -= factor[i][k] * x[k]
		}
		x[i] /= factor[i][i]
	}
	for i := taps - 1; i >= 0; i-- {
		for k := i + 1; k < taps; k++ {
			x[i] -= factor[k][i] * x[k]
		}
		x[i] /= factor[i][i]
		e.filter[i] = float32(x[i])
	}
}
