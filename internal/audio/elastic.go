package audio

import (
	"math"
	"slices"
	"sync"
)

const (
	// A reserve must exceed a frame, which goes missing at once when one clock
	// overtakes the other. The loudspeaker's is also the time in which a modem
	// signal can be recognised and taken back.
	microphoneReserve  = 200
	loudspeakerReserve = 300
	// surplus is the excess beyond which delay is cut at once, as after a stall.
	surplus = frameSamples * 3 / 2
	// window is the number of frames over which the lowest level is found.
	window      = 25
	elasticSize = 4096
)

// elastic carries speech from one clock to another. It holds its delay steady
// by dropping or repeating at most one sample a frame, which covers 0.6%.
type elastic struct {
	reserve int // samples to hold when at its emptiest

	mu      sync.Mutex
	store   [elasticSize]int16
	level   int
	flowing bool
	pulls   int // in this window
	lowest  int // level in this window
	excess  int // samples still to drop, or to repeat if negative
}

func (e *elastic) push(frame *Frame) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if !e.flowing || e.level+frameSamples > elasticSize {
		clear(e.store[:e.reserve])
		e.level, e.flowing = e.reserve, true
		e.pulls, e.lowest, e.excess = 0, elasticSize, 0
	}
	e.level += copy(e.store[e.level:], frame[:])
}

// pull never waits: what is missing is silence.
func (e *elastic) pull(frame *Frame) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.level < frameSamples {
		clear(frame[copy(frame[:], e.store[:e.level]):])
		e.level, e.flowing = 0, false
		return
	}
	e.correct()
	copy(frame[:], e.store[:])
	e.discard(frameSamples)
	e.lowest = min(e.lowest, e.level)
	if e.pulls++; e.pulls < window {
		return
	}
	e.excess = e.lowest - e.reserve
	if e.excess > surplus {
		e.discard(e.excess)
		e.excess = 0
	}
	e.pulls, e.lowest = 0, elasticSize
}

func (e *elastic) discard(n int) { e.level = copy(e.store[:], e.store[n:e.level]) }

// correct drops or repeats a sample where the waveform is flattest, and it is least heard.
func (e *elastic) correct() {
	held := e.store[:e.level]
	switch {
	case e.excess > 0 && e.level > frameSamples:
		at := flattest(held[:frameSamples])
		held = slices.Delete(held, at, at+1)
	case e.excess < 0 && e.level < elasticSize:
		at := flattest(held[:frameSamples])
		held = slices.Insert(held, at, held[at])
	}
	change := len(held) - e.level
	e.level += change
	e.lowest += change
	e.excess += change
}

func flattest(samples []int16) int {
	best, least := 0, math.MaxInt
	for i := range len(samples) - 1 {
		step := int(samples[i+1]) - int(samples[i])
		if step = max(step, -step); step < least {
			best, least = i, step
		}
	}
	return best
}

// silence blanks what is waiting, and keeps the timing.
func (e *elastic) silence() {
	e.mu.Lock()
	defer e.mu.Unlock()
	clear(e.store[:e.level])
}

func (e *elastic) reset() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.level, e.flowing = 0, false
}
