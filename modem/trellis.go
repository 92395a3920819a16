package modem

// A softPair is the soft input bit and parity bit of one step of an encoder.
type softPair struct{ input, parity int32 }

// A trellis is the log-MAP decoder of one constituent code. A state is the
// register of convolve, with the newest bit highest. The branches are written
// out because this is where the PSAP spends its time.
type trellis struct {
	steps   [trellisSteps]softPair
	forward [trellisSteps + 1][8]int32
}

// run replaces each step with what all the others say of it.
//
// Metrics are not normalised: soft bits are bounded, so a whole block's sum
// stays far inside an int32.
func (t *trellis) run() {
	const never = -1 << 28
	zeroState := [8]int32{0, never, never, never, never, never, never, never}
	t.forward[0] = zeroState
	for i, step := range &t.steps {
		a, u, p, up := &t.forward[i], step.input, step.parity, step.input+step.parity
		t.forward[i+1] = [8]int32{
			either(a[0], a[1]+up),
			either(a[2]+u, a[3]+p),
			either(a[4]+p, a[5]+u),
			either(a[6]+up, a[7]),
			either(a[0]+up, a[1]),
			either(a[2]+p, a[3]+u),
			either(a[4]+u, a[5]+p),
			either(a[6], a[7]+up),
		}
	}
	b := zeroState
	for i := trellisSteps - 1; i >= 0; i-- {
		step := &t.steps[i]
		a, u, p, up := &t.forward[i], step.input, step.parity, step.input+step.parity
		// All paths through a branch with each pair of input and parity bit.
		m00 := either(either(a[0]+b[0], a[1]+b[4]), either(a[6]+b[7], a[7]+b[3]))
		m01 := either(either(a[2]+b[5], a[3]+b[1]), either(a[4]+b[2], a[5]+b[6]))
		m10 := either(either(a[2]+b[1], a[3]+b[5]), either(a[4]+b[6], a[5]+b[2]))
		m11 := either(either(a[0]+b[4], a[1]+b[0]), either(a[6]+b[3], a[7]+b[7]))
		*step = softPair{either(m10, m11+p) - either(m00, m01+p), either(m01, m11+u) - either(m00, m10+u)}
		b = [8]int32{
			either(b[0], b[4]+up),
			either(b[4], b[0]+up),
			either(b[5]+p, b[1]+u),
			either(b[1]+p, b[5]+u),
			either(b[2]+p, b[6]+u),
			either(b[6]+p, b[2]+u),
			either(b[7], b[3]+up),
			either(b[3], b[7]+up),
		}
	}
}

// either is log(exp(a)+exp(b)), with a straight line for the curve that the
// greater of the two leaves out.
func either(a, b int32) int32 {
	const reach = 5 * softScale / 2
	greater := max(a, b)
	return max(greater, greater+(reach+a+b-2*greater)>>2)
}
