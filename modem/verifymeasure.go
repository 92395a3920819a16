package modem

import "math"

// A measurement is one transmission as a plain matched filter sees it. The
// receiver proper is not used for this: it learns from what it decodes, so its
// symbols would lean towards the code that is under test.
type measurement struct {
	// signal runs from the sync frame to the end of what was measured.
	signal []int16
	// symbols has the fit of each value of each symbol, in the order sent.
	symbols [][symbolValues]float64
}

// leastFragmentFit is well above what speech or noise reach by chance at any
// timing in the tracking span.
const leastFragmentFit = 0.3

// measure takes data parts for as long as the fragments after them show that
// the transmission goes on, whatever the parts hold.
func measure(t *Tables, seen Sighting, channel []int16) measurement {
	var m measurement
	sign := 1.0
	if seen.Inverted {
		sign = -1
	}
	start, end := int(seen.At), 0
	for part := range Versions * versionParts {
		from, to := seen.Mode.partSpan(part)
		if start+to > len(channel) {
			break
		}
		shift, found := findFragment(t, channel, start+to, sign)
		// A decoded MSD vouches for the parts that it needed.
		if !found && (seen.Message != MessageMSD || start+to > int(seen.At)+seen.Samples+trackingSpan) {
			break
		}
		waveforms := &t.symbols[seen.Mode]
		for at := start + from; at < start+to; at += len(waveforms[0]) {
			var fits [symbolValues]float64
			for value, waveform := range waveforms {
				fits[value] = sign * fit(channel, at, waveform)
			}
			m.symbols = append(m.symbols, fits)
		}
		start += shift
		end = start + to + len(t.fragment)
	}
	m.signal = channel[:min(end, len(channel))]
	m.signal = m.signal[min(max(int(seen.At), 0), len(m.signal)):]
	return m
}

// findFragment returns how far from the expected place the fragment lies.
func findFragment(t *Tables, x []int16, expected int, sign float64) (shift int, found bool) {
	best := leastFragmentFit
	for offset := -trackingSpan; offset <= trackingSpan; offset++ {
		if f := sign * fit(x, expected+offset, t.fragment[:]); f > best {
			best, shift, found = f, offset, true
		}
	}
	return shift, found
}

// fit is the normalised correlation of a waveform with x from the given
// sample, with the low frequencies that speech codecs distort taken out of both.
func fit(x []int16, at int, waveform []int16) float64 {
	if at < 0 || at+len(waveform) > len(x) {
		return 0
	}
	x = x[at : at+len(waveform)]
	var product, heard, wanted float64
	for i := 1; i < len(x); i++ {
		a, b := float64(x[i])-float64(x[i-1]), float64(waveform[i])-float64(waveform[i-1])
		product, heard, wanted = product+a*b, heard+a*a, wanted+b*b
	}
	return product / math.Sqrt(heard*wanted+1)
}
