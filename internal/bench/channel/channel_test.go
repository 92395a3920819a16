package channel

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/modem"
)

// A call has a far end that notes what it hears and, unless mute, says it back.
type call struct {
	*Channel
	mute      bool
	far, near []int16
	at        int
}

func newCall(t *testing.T, config Config) *call {
	t.Helper()
	c := new(call)
	var err error
	c.Channel, err = New(config, PartyFunc(func(heard, spoken *modem.Frame) {
		c.far = append(c.far, heard[:]...)
		if !c.mute {
			*spoken = *heard
		}
	}))
	require.NoError(t, err)
	return c
}

func (c *call) say(frames int, signal func(at int) int16) *call {
	for range frames {
		var said, heard modem.Frame
		for i := range said {
			said[i] = signal(c.at)
			c.at++
		}
		c.Exchange(&said, &heard)
		c.near = append(c.near, heard[:]...)
	}
	return c
}

func clickAt(at int) func(int) int16 {
	return func(n int) int16 {
		if n == at {
			return 20000
		}
		return 0
	}
}

func steady(value int16) func(int) int16 { return func(int) int16 { return value } }

func tone(at int) int16 { return int16(8000 * math.Sin(float64(at)*0.4)) }

func peak(x []int16) int { return slices.Index(x, slices.Max(x)) }

func rms(x []int16) float64 {
	var energy float64
	for _, sample := range x {
		energy += float64(sample) * float64(sample)
	}
	return math.Sqrt(energy / float64(len(x)))
}

func TestDelayIsSplitBetweenTheDirections(t *testing.T) {
	c := newCall(t, Config{RoundTrip: 250 * time.Millisecond}).say(20, clickAt(7))
	assert.Equal(t, 1007, peak(c.far))
	assert.Equal(t, 2007, peak(c.near))
}

func TestRandomPhaseKeepsTheRoundTrip(t *testing.T) {
	arrivals := map[int]bool{}
	for seed := range uint64(10) {
		c := newCall(t, Config{Seed: seed, RoundTrip: 100 * time.Millisecond, RandomPhase: true}).say(10, clickAt(0))
		assert.Equal(t, 800, peak(c.near))
		arrivals[peak(c.far)] = true
	}
	assert.Greater(t, len(arrivals), 5)
}

func TestLevels(t *testing.T) {
	for want, config := range map[int16]Config{
		10000: {}, 2512: {GainDB: -12}, 32767: {GainDB: 12}, -10000: {Inverted: true}, 10300: {DCOffset: 300},
	} {
		assert.Equal(t, want, newCall(t, config).say(1, steady(10000)).far[0], "%+v", config)
	}
	assert.InEpsilon(t, 327.67, rms(newCall(t, Config{NoiseDB: -40}).say(100, steady(0)).far), 0.03)
}

func TestEchoComesBackAfterTheRoundTrip(t *testing.T) {
	c := newCall(t, Config{RoundTrip: 200 * time.Millisecond, EchoDB: -20})
	c.mute = true
	assert.EqualValues(t, 2000, c.say(20, clickAt(0)).near[1600])
}

func TestLossRateAndBurstLength(t *testing.T) {
	for burst, length := range map[float64]float64{0: 1 / 0.9, 4: 4} {
		c := newCall(t, Config{Loss: 0.1, Burst: burst})
		var lost, runs float64
		for range 100000 {
			if before := c.up.losing; c.up.loseFrame() {
				lost++
				if !before {
					runs++
				}
			}
		}
		assert.InEpsilon(t, 10000, lost, 0.08)
		assert.InEpsilon(t, length, lost/runs, 0.08)
	}
}

func TestDriftStretchesOneDirectionAndShrinksTheOther(t *testing.T) {
	c := newCall(t, Config{RoundTrip: 200 * time.Millisecond, DriftPPM: 100}).say(520, clickAt(79200))
	assert.Equal(t, 79200+800+8, peak(c.far))
	assert.Equal(t, 79200+1600, peak(c.near))
	assert.InEpsilon(t, 8000/math.Sqrt2, rms(newCall(t, Config{DriftPPM: -5000}).say(200, tone).far), 0.02)
}

func TestSlipAndNewSettingsTakeEffectMidCall(t *testing.T) {
	c := newCall(t, Config{RoundTrip: 200 * time.Millisecond}).say(10, steady(0))
	c.Slip(-20 * time.Millisecond)
	require.Equal(t, 1600+640, peak(c.say(20, clickAt(1600)).far))

	require.NoError(t, c.Set(Config{Codec: "G711A", Loss: 1}))
	assert.Zero(t, rms(c.say(5, tone).far[30*modem.FrameSamples:]))
	require.Error(t, c.Set(Config{Codec: "opus"}))
	assert.Equal(t, "G711A", c.Config().Codec)
}

func TestTheSeedDecidesTheCall(t *testing.T) {
	heard := func(seed uint64) []int16 {
		return newCall(t, Config{Seed: seed, Loss: 0.2, NoiseDB: -30}).say(10, tone).near
	}
	assert.Equal(t, heard(1), heard(1))
	assert.NotEqual(t, heard(1), heard(2))
}

func TestEveryCodecCarriesAToneAndFadesWhenFramesStop(t *testing.T) {
	for _, name := range Codecs() {
		c := newCall(t, Config{Codec: name}).say(25, tone)
		assert.InEpsilon(t, 8000/math.Sqrt2, rms(c.far[2000:]), 0.35, name)
		require.NoError(t, c.Set(Config{Codec: name, Loss: 1}))
		c.say(25, tone)
		if name != "linear" {
			assert.Greater(t, rms(c.far[4000:4160]), 1000.0, name)
		}
		assert.Less(t, rms(c.far[7500:]), 300.0, name)
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, config := range map[string]Config{
		"round trip": {RoundTrip: time.Minute}, "frame loss": {Loss: math.NaN()}, "echo": {EchoDB: 3},
		`unknown codec "evs"; this build has linear, g711a`: {Tandem: "evs"},
	} {
		_, err := New(config, nil)
		assert.ErrorContains(t, err, want)
	}
	if !slices.Contains(Codecs(), "gsm-fr") {
		assert.ErrorIs(t, Config{Codec: "gsm-fr"}.Validate(), ErrNotBuilt)
	}
}
