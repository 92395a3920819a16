package modem

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCRCCheckValue(t *testing.T) {
	var bits []uint8
	for i := range msdBits {
		bits = append(bits, uint8(i/8>>(7-i%8)&1))
	}
	assert.EqualValues(t, 0x04591B4, crc(bits, crcGenerator))
}

// noisySymbols is a Gaussian channel with a pulse of height 1.
func noisySymbols(t *testing.T, msd []byte, versions int, sigma float64) []likelihood {
	t.Helper()
	var coded codedBuffer
	require.NoError(t, bench.encode(&coded, msd))
	random := rand.New(rand.NewPCG(1, 0))
	symbols := make([]likelihood, versions*versionSymbols)
	for n := range symbols {
		for place := range pulsePlaces {
			output := sigma * random.NormFloat64()
			switch int(bench.symbol(&coded, n)) {
			case place:
				output++
			case symbolValues - 1 - place:
				output--
			}
			soft := int32(softScale * output / (sigma * sigma))
			symbols[n][place], symbols[n][symbolValues-1-place] = soft, -soft
		}
	}
	return symbols
}

func TestEachVersionBuysMoreNoise(t *testing.T) {
	msd, d := randomMSD(1), new(decoder)
	for versions, sigma := range map[int]float64{1: 0.3, 2: 0.5, 4: 0.7, 8: 0.95} {
		symbols := noisySymbols(t, msd, versions, sigma)
		got, ok := d.decode(bench, symbols)
		assert.True(t, ok && slices.Equal(msd, got[:]), "%d versions", versions)
		_, ok = d.decode(bench, symbols[:len(symbols)/2])
		assert.False(t, ok, "half of %d versions", versions)
	}
}

func TestSilenceDoesNotDecodeEvenIfZerosHaveARightCRC(t *testing.T) {
	unscrambled := changed(t, func(d *TableData) { clear(d.Scrambling) })
	_, ok := new(decoder).decode(unscrambled, make([]likelihood, versionSymbols))
	assert.False(t, ok)
}

func TestTheFastCorrelatorAgreesWithThePlainSum(t *testing.T) {
	var c correlator
	found := 0
	eachFrame(noise(1, 200*FrameSamples, 5000), func(frame *Frame) {
		best, at := c.push(frame)
		if best.amplitude == 0 {
			return
		}
		var sum int32
		var energy int64
		for pulse := range preamblePulses {
			y := int32(c.filtered[at+(pulse+1)*pulseSpacing])
			sum, energy = sum+int32(pulseSign(pulse))*y, energy+int64(y*y)
		}
		require.Equal(t, newMatch(sum, energy, preamblePulses), best)
		found++
	})
	assert.Greater(t, found, 10)
}

func TestSignalsRefuseWhatTheyCannotCarry(t *testing.T) {
	refusal := func(_ []int16, err error) error { return err }
	assert.ErrorIs(t, refusal(UplinkSignal(bench, make([]byte, 141), Fast, 1)), ErrMSDTooLong)
	assert.ErrorContains(t, refusal(UplinkSignal(bench, nil, Fast, 9)), "9 redundancy versions")
	assert.ErrorContains(t, refusal(UplinkSignal(bench, nil, 2, 1)), "mode")
	assert.ErrorContains(t, refusal(ControlSignal(bench, MessageMSD, 0)), "not a control message")
	assert.ErrorContains(t, refusal(ControlSignal(bench, MessageHigherLayerACK, 16)), "four bits")
}
