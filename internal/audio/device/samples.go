package device

import "encoding/binary"

// AppendBytes appends samples in the form that devices take.
func AppendBytes(bytes []byte, samples []int16) []byte {
	for _, sample := range samples {
		bytes = binary.LittleEndian.AppendUint16(bytes, uint16(sample))
	}
	return bytes
}

// AppendSamples appends the whole samples that bytes holds.
func AppendSamples(samples []int16, bytes []byte) []int16 {
	for ; len(bytes) >= 2; bytes = bytes[2:] {
		samples = append(samples, int16(binary.LittleEndian.Uint16(bytes)))
	}
	return samples
}
