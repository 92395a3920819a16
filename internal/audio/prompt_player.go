package audio

import (
	"slices"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/wav"
)

// linger keeps the loudspeaker open after a prompt, for the time that it takes to start and to drain.
const linger = time.Second

// promptPlayer is told what to play by the loop, and drawn on by the loudspeaker.
type promptPlayer struct {
	sounds Recordings
	// expiry fires when the queue should have been played, even if the loudspeaker is dead.
	expiry    *time.Timer
	busyUntil time.Time

	mu        sync.Mutex
	queue     []Prompt
	repeating Prompt
	position  int // in the head of the queue, or else in the repeating prompt
}

func newPromptPlayer(config *Config) *promptPlayer {
	p := &promptPlayer{sounds: Recordings{}, expiry: stoppedTimer()}
	if config.Discreet || config.Loudspeaker.Kind == device.None {
		return p
	}
	for prompt, tune := range tunes() {
		if p.sounds[prompt] = config.Recordings[prompt]; len(p.sounds[prompt]) == 0 {
			p.sounds[prompt] = synthesise(tune)
		}
	}
	return p
}

func (p *promptPlayer) announce(prompt Prompt) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.sounds[prompt] == nil {
		prompt = PromptNone
	}
	if prompt == p.repeating {
		return
	}
	if len(p.queue) == 0 {
		p.position = 0
	}
	if prompt != PromptMediaDropped {
		p.repeating = PromptNone
	}
	if now := time.Now(); p.busyUntil.Before(now) {
		p.busyUntil = now
	}
	switch {
	case prompt.repeats():
		p.repeating = prompt
	case prompt != PromptNone && !slices.Contains(p.queue, prompt):
		p.queue = append(p.queue, prompt)
		p.busyUntil = p.busyUntil.Add(wav.Duration(int64(len(p.sounds[prompt]))))
	}
	p.expiry.Reset(time.Until(p.busyUntil) + linger)
}

// expire must follow each receive from expiry.
func (p *promptPlayer) expire() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.queue) > 0 {
		p.queue, p.position = nil, 0
	}
	p.busyUntil = time.Time{}
}

func (p *promptPlayer) active() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.repeating != PromptNone || !p.busyUntil.IsZero()
}

// mix adds to the speech in frame: a prompt never takes the operator's place.
func (p *promptPlayer) mix(frame *Frame) {
	p.mu.Lock()
	defer p.mu.Unlock()
	prompt := p.repeating
	if len(p.queue) > 0 {
		prompt = p.queue[0]
	}
	rest := p.sounds[prompt][p.position:]
	for i, sample := range rest[:min(len(rest), frameSamples)] {
		frame[i] = clip(float32(frame[i]) + float32(sample))
	}
	if p.position += frameSamples; len(rest) <= frameSamples {
		p.queue, p.position = p.queue[min(1, len(p.queue)):], 0
	}
}
