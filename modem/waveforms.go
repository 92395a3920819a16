package modem

import (
	"errors"
	"math"
)

// waveforms are the pieces from which the transmitters assemble the signal,
// and which the receivers look for.
type waveforms struct {
	uplinkSync  [len(formats)][syncSamples]int16
	controlSync [syncSamples]int16
	fragment    [fragmentFrames * FrameSamples]int16
	symbols     [len(formats)][symbolValues][]int16
	fields      [len(codeWords)][fieldSamples]int16

	// fieldPatterns are the fields after the receiver's filter, with unit energy.
	fieldPatterns [len(codeWords)][patternSamples]float32
	// lastPulseAt is where the preamble's last pulse lies in the sync frame.
	lastPulseAt int
}

// patternSamples is as much of a field as the filter can give once the field has arrived.
const patternSamples = fieldSamples - filterReach

func (w *waveforms) draw(data *TableData) error {
	tones := [...][]int16{Fast: data.FastTone, Robust: data.RobustTone}
	pulses := [...][]int16{Fast: data.FastPulse, Robust: data.RobustPulse}
	for mode := range formats {
		repeat(w.uplinkSync[mode][:toneSamples], tones[mode])
		for value := range symbolValues {
			w.symbols[mode][value] = modulate(pulses[mode], value, symbolValues)
		}
	}
	sync := &w.uplinkSync[Fast]
	copy(sync[syncSamples-syncTableSamples:], data.SyncFrame)
	copy(w.uplinkSync[Robust][toneSamples:], sync[toneSamples:])
	copy(w.fragment[len(w.fragment)-fragmentSamples:], sync[syncSamples-fragmentSamples:])

	w.controlSync = *sync
	for i := toneSamples; i < syncSamples; i++ {
		w.controlSync[i] = downlinkResting
		if sync[i] != 0 {
			w.controlSync[i] = saturate(int(sync[i]) + downlinkLift)
		}
	}
	for word := range w.fields {
		copy(w.fields[word][:], data.DownlinkData[word*fieldSamples:])
		w.fieldPatterns[word] = fieldPattern(&w.fields[word])
	}
	return w.locatePreamble()
}

// locatePreamble lets an imported sync frame place its pulses differently from ours.
func (w *waveforms) locatePreamble() error {
	best := match{}
	sync := append(w.uplinkSync[Fast][:], make([]int16, filterReach)...)
	for last := toneSamples + preambleSpan; last < syncSamples; last++ {
		if m := matchPulses(sync, last, 0, preamblePulses); m.amplitude > best.amplitude {
			best, w.lastPulseAt = m, last
		}
	}
	if best.quality < 0.9 {
		return errors.New("sync frame: does not hold the standard's 69 pulses, 22 samples apart")
	}
	return nil
}

func fieldPattern(field *[fieldSamples]int16) (pattern [patternSamples]float32) {
	padded := append(make([]int16, filterReach), field[:]...)
	energy := float32(1)
	for i := range pattern {
		pattern[i] = float32(sharpen(padded, i+filterReach))
		energy += pattern[i] * pattern[i]
	}
	for i := range pattern {
		pattern[i] /= sqrt(energy)
	}
	return pattern
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
