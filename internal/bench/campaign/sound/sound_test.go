package sound

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const clipSamples = 10 * rate

func assertAudible(t *testing.T, name string, clip []int16) {
	t.Helper()
	require.Len(t, clip, clipSamples, name)
	var energy float64
	for _, sample := range clip {
		energy += float64(sample) * float64(sample)
	}
	level := 10 * math.Log10(energy/clipSamples/(1<<30))
	assert.InDelta(t, -22, level, 12, "%s, in dB against full scale", name)
}

func TestEverySoundIsAudibleAndFollowsFromItsSeed(t *testing.T) {
	for name, generate := range map[string]func(*rand.Rand, int) []int16{
		"tones": Tones, "DTMF": DTMF, "chords": Chords, "noise": Noise, "babble": Babble,
	} {
		clip := generate(rand.New(rand.NewPCG(1, 0)), clipSamples)
		assertAudible(t, name, clip)
		assert.Equal(t, clip, generate(rand.New(rand.NewPCG(1, 0)), clipSamples), name)
	}
}

func TestSpeechNamesTheMissingProgram(t *testing.T) {
	t.Setenv("PATH", "")
	assert.False(t, CanSpeak())
	_, err := Speech(t.Context(), rand.New(rand.NewPCG(1, 0)), clipSamples)
	assert.ErrorContains(t, err, "espeak-ng")
}
