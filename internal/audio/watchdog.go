package audio

import (
	"cmp"
	"errors"
	"sync/atomic"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
)

const (
	watchPeriod = 250 * time.Millisecond
	faultAfter  = time.Second
	// reopenAfter is the deadline of a write, and of a microphone's read.
	reopenAfter = 3 * time.Second
)

var (
	errNoInput  = errors.New("no samples are arriving")
	errNoOutput = errors.New("it is not taking samples")
)

// progress tells how long one direction of a device has stood still.
type progress struct {
	expected bool
	moved    atomic.Bool
	still    time.Duration
}

// check gives the verdict of one watch period. A short pause decides nothing.
func (p *progress) check(stalled error) (decided bool, fault error) {
	if p.moved.Swap(false) || !p.expected {
		p.still = 0
		return true, nil
	}
	if p.still += watchPeriod; p.still >= faultAfter {
		return true, stalled
	}
	return false, nil
}

// judge reports the health of both directions, and whether to close the device.
func (s *session) judge() (done bool) {
	inputDecided, inputFault := s.input.check(errNoInput)
	outputDecided, outputFault := s.output.check(errNoOutput)
	if s.capturePart == s.playPart {
		inputFault = cmp.Or(inputFault, outputFault)
		inputDecided = inputFault != nil || inputDecided && outputDecided
		outputDecided, outputFault = inputDecided, inputFault
	}
	if inputDecided {
		s.report(s.capturePart, inputFault)
	}
	if outputDecided {
		s.report(s.playPart, outputFault)
	}
	if s.testing {
		return inputDecided && outputDecided
	}
	// Silence alone does not close a port that still carries sound the other way.
	return s.output.still >= reopenAfter || s.input.still >= reopenAfter && s.direction == device.Capture
}
