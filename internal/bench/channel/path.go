package channel

import (
	"math"
	"math/rand/v2"

	"github.com/ecall/ecall/modem"
)

// A path is one direction of a channel.
type path struct {
	config            Config
	random            *rand.Rand
	gain, echo, noise float64

	// The first phase samples of the delay come before the codec.
	phase, randomPhase int
	uncoded            [2 * modem.FrameSamples]int16
	codec, tandem      codec
	losing             bool
	line               delayLine
	delivered          modem.Frame
}

func newPath(seed, stream uint64) path {
	random := rand.New(rand.NewPCG(seed, stream))
	return path{random: random, randomPhase: random.IntN(modem.FrameSamples), codec: linear{}, tandem: linear{}}
}

// set takes a valid config.
func (p *path) set(config Config, delay int, driftPPM float64) {
	if config.Codec != p.config.Codec {
		p.codec = openCodec(config.Codec)
	}
	if config.Tandem != p.config.Tandem {
		p.tandem = openCodec(config.Tandem)
	}
	p.config, p.phase = config, 0
	if config.RandomPhase {
		p.phase = min(p.randomPhase, delay)
	}
	p.line.delay, p.line.rate = delay-p.phase, driftPPM/1e6
	p.gain, p.echo, p.noise = ratio(config.GainDB), level(config.EchoDB), level(config.NoiseDB)*math.MaxInt16
}

// carry takes what one end says and what it hears, and fills p.delivered.
func (p *path) carry(spoken, heard *modem.Frame) {
	copy(p.uncoded[:], p.uncoded[modem.FrameSamples:])
	for i, sample := range spoken {
		p.uncoded[modem.FrameSamples+i] = clip(p.gain * (float64(sample) + p.echo*float64(heard[i])))
	}
	frame := &p.delivered
	copy(frame[:], p.uncoded[modem.FrameSamples-p.phase:])
	p.codec.Transcode(frame, p.loseFrame())
	p.tandem.Transcode(frame, false)
	p.line.pass(frame)
	for i, sample := range frame {
		value := float64(sample)
		if p.config.Inverted {
			value = -value
		}
		if p.noise > 0 {
			value += p.noise * p.random.NormFloat64()
		}
		frame[i] = clip(value + float64(p.config.DCOffset))
	}
}

// loseFrame is Gilbert's two-state model.
func (p *path) loseFrame() bool {
	chance := p.config.Loss
	if burst := p.config.Burst; burst > 1 && chance > 0 && chance < 1 {
		recovery := min(1/burst, (1-chance)/chance)
		chance = recovery * chance / (1 - chance)
		if p.losing {
			chance = 1 - recovery
		}
	}
	p.losing = p.random.Float64() < chance
	return p.losing
}

func ratio(dB float64) float64 { return math.Pow(10, dB/20) }

// level is like ratio, but zero stands for none.
func level(dB float64) float64 {
	if dB == 0 {
		return 0
	}
	return ratio(dB)
}

func clip(value float64) int16 {
	switch {
	case value > math.MaxInt16:
		return math.MaxInt16
	case value < math.MinInt16:
		return math.MinInt16
	}
	return int16(math.RoundToEven(value))
}
