package modem

// BenchTables returns the built-in tables. They behave like the standard's,
// but only this package's PSAP can decode an uplink made with them. Each call
// builds them anew, so keep the result.
func BenchTables() *Tables {
	// Recordings and other builds depend on every step here staying as it is.
	random := benchRandom(26267)
	data := TableData{Origin: OriginBench}
	for i := range int16(blockBits) {
		data.Scrambling = append(data.Scrambling, int16(random.below(2)))
		data.Interleaver = append(data.Interleaver, i)
	}
	random.shuffle(data.Interleaver)

	dealt := 0
	for version := range Versions {
		places := make([]int16, 0, versionBits)
		if version%2 == 0 {
			for i := range int16(blockBits) {
				places = append(places, i)
			}
		}
		for ; len(places) < versionBits; dealt++ {
			places = append(places, benchParity(dealt))
		}
		random.shuffle(places)
		data.Redundancy = append(data.Redundancy, places...)
	}
	tables, err := NewTables(data)
	if err != nil {
		panic(err) // the data above is constant
	}
	return tables
}

// benchParity returns the place of the nth bit to send that is not systematic.
// The encoders take turns, and the stride spreads any run evenly over the block.
func benchParity(n int) int16 {
	const stride, each = 441, trellisSteps + tailBits
	encoder, step := n%2, n/2*stride%each
	if step >= trellisSteps {
		return int16(tail1At + encoder*tailBits + step - trellisSteps)
	}
	return int16(parity1At + encoder*trellisSteps + step)
}

// benchRandom is a linear congruential generator: math/rand does not promise
// the same shuffle in every Go release.
type benchRandom uint64

func (r *benchRandom) below(n int) int {
	*r = *r*6364136223846793005 + 1442695040888963407
	return int(uint64(*r) >> 33 % uint64(n))
}

func (r *benchRandom) shuffle(values []int16) {
	for i := len(values) - 1; i > 0; i-- {
		j := r.below(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}
