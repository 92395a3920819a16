package campaign

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ecall/ecall/internal/bench/campaign/sound"
	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/modem"
)

// FalseAlarms is what one kind of sound set off at either end.
type FalseAlarms struct {
	Sound   string  `json:"sound"`
	Seconds float64 `json:"seconds"`

	Starts          int `json:"starts"`
	HigherLayerACKs int `json:"higher_layer_acks"` // of any value, clear-down among them
	// Mutes counts the times when the IVS would have muted the loudspeaker.
	Mutes int `json:"mutes"`

	// The PSAP's: it is kept waiting for a transmission.
	Sends int `json:"sends"`
	Syncs int `json:"syncs"`
	MSDs  int `json:"msds"`
}

func (f *FalseAlarms) add(other FalseAlarms) {
	f.Seconds += other.Seconds
	f.Starts += other.Starts
	f.HigherLayerACKs += other.HigherLayerACKs
	f.Mutes += other.Mutes
	f.Sends += other.Sends
	f.Syncs += other.Syncs
	f.MSDs += other.MSDs
}

type source struct {
	name string
	make func(ctx context.Context, random *rand.Rand, samples int) ([]int16, error)
}

func synthetic(name string, generate func(*rand.Rand, int) []int16) source {
	return source{name, func(_ context.Context, random *rand.Rand, samples int) ([]int16, error) {
		return generate(random, samples), nil
	}}
}

// sources gives half of the time to speech.
func sources() []source {
	speech := synthetic("babble (no espeak-ng)", sound.Babble)
	if sound.CanSpeak() {
		speech = source{"speech", sound.Speech}
	}
	return []source{
		speech, synthetic("tones", sound.Tones), speech, synthetic("dtmf", sound.DTMF),
		speech, synthetic("chords", sound.Chords), speech, synthetic("noise", sound.Noise),
	}
}

// A clip is up to a minute of one sound through one codec.
type clip struct {
	FalseAlarms
	source source
	codec  string
	seed   uint64
	frames int
}

func (p Plan) clips() []clip {
	var clips []clip
	sources, codecs := sources(), p.codecs()
	for n, left := 0, p.Listening; left > 0; n, left = n+1, left-time.Minute {
		length := min(left, time.Minute)
		source := sources[n%len(sources)]
		clips = append(clips, clip{
			FalseAlarms: FalseAlarms{Sound: source.name, Seconds: length.Seconds()},
			source:      source, codec: codecs[n/len(sources)%len(codecs)], seed: p.seedOf("clip", n), frames: int(length / frameTime),
		})
	}
	return clips
}

func (c *clip) play(ctx context.Context, tables *modem.Tables) error {
	samples, err := c.source.make(ctx, rand.New(rand.NewPCG(c.seed, 0)), c.frames*modem.FrameSamples)
	if err != nil {
		return err
	}
	ivs, psap := modem.NewIVS(tables, modem.IVSConfig{}), modem.NewPSAP(tables, modem.PSAPConfig{})
	line, err := channel.New(channel.Config{Codec: c.codec}, channel.PartyFunc(func(heard, _ *modem.Frame) {
		var unheard modem.Frame
		wasHearing := ivs.Hearing()
		c.count(ivs.Process(heard, &unheard))
		if ivs.Hearing() && !wasHearing {
			c.Mutes++
		}
		psap.Request()
		c.count(psap.Process(heard, &unheard))
	}))
	if err != nil {
		return err
	}
	var back modem.Frame
	for frame := range slices.Chunk(samples, modem.FrameSamples) {
		line.Exchange((*modem.Frame)(frame), &back)
	}
	return nil
}

func (f *FalseAlarms) count(event modem.Event) {
	switch event.Kind {
	case modem.EventStart:
		f.Starts++
	case modem.EventHigherLayerACK:
		f.HigherLayerACKs++
	case modem.EventSend:
		f.Sends++
	case modem.EventSync:
		f.Syncs++
	case modem.EventMSD:
		f.MSDs++
	default:
	}
}

func sumClips(clips []clip) []FalseAlarms {
	sums := []FalseAlarms{}
	for _, c := range clips {
		if i := slices.IndexFunc(sums, func(f FalseAlarms) bool { return f.Sound == c.Sound }); i >= 0 {
			sums[i].add(c.FalseAlarms)
		} else {
			sums = append(sums, c.FalseAlarms)
		}
	}
	return sums
}
