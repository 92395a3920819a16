package audio

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/audio/device"
)

// labelPrompts makes the prompts 100 ms of the levels 1, 2 and so on.
func (r *rig) labelPrompts(prompts ...Prompt) {
	r.config.Recordings = Recordings{}
	for i, prompt := range prompts {
		r.config.Recordings[prompt] = slices.Repeat([]int16{int16(i + 1)}, 800)
	}
}

func TestEveryPromptHasItsOwnToneWithoutACall(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.start(t)
		var heard [][]int16
		for prompt := range tunes() {
			r.Announce(prompt)
			_, played := r.listen(3 * time.Second)
			assert.Greater(t, peak(played), 5000, prompt)
			assert.NotContains(t, heard, played[:4000], prompt)
			heard = append(heard, played[:4000])
			_, played = r.listen(2 * time.Second)
			assert.Equal(t, prompt.repeats(), len(played) > 0, prompt)

			r.Announce(PromptNone)
			r.listen(2 * time.Second)
			_, played = r.listen(time.Second)
			assert.Empty(t, played, "the loudspeaker is closed")
		}
	})
}

func TestPromptsPlayInTurn(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.labelPrompts(PromptDialling, PromptMediaDropped, PromptFailed, PromptEnded)
		r.start(t)
		r.Announce(PromptDialling)
		time.Sleep(250 * time.Millisecond)
		r.Announce(PromptMediaDropped)
		time.Sleep(250 * time.Millisecond)
		r.Announce(PromptFailed)
		r.Announce(PromptEnded)
		r.Announce(PromptEnded)
		r.Announce(PromptNone)
		_, played := r.listen(time.Second)
		assert.Equal(t, 800, slices.Index(played, 0)-slices.Index(played, 4))
		assert.Equal(t, []int16{1, 2, 1, 3, 4, 0}, slices.Compact(played))
	})
}

func TestPromptsAreMixedWithSpeechAndOutliveTheDownlink(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.labelPrompts(PromptTransfer)
		r.talk(t)
		r.Announce(PromptTransfer)
		uplink, played := r.listen(time.Second)
		assert.Equal(t, []int16{operator + 1}, levels(played))
		assert.Equal(t, []int16{occupant}, levels(uplink))

		r.network.Stall(device.Duplex)
		r.listen(100 * time.Millisecond)
		_, played = r.listen(time.Second)
		assert.Equal(t, slices.Repeat([]int16{1}, 8000), played)
	})
}

func TestPromptForADeadLoudspeakerIsNotKept(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.talk(t)
		r.loudspeaker.Unplug(true)
		r.listen(time.Second)
		r.Announce(PromptFailed)
		r.listen(time.Minute)
		r.loudspeaker.Unplug(false)
		_, played := r.listen(3 * time.Second)
		assert.Equal(t, []int16{0, operator}, levels(played))
	})
}

func TestDiscreetSilencesPromptsButNotSpeech(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.config.Discreet = true
		r.labelPrompts(PromptDialling)
		r.talk(t)
		r.Announce(PromptDialling)
		r.Announce(PromptConnected)
		r.assertSpeech(t)
	})
}
