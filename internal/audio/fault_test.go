package audio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/audio/device"
)

func (r *rig) fake(part Part) *device.Fake {
	return map[Part]*device.Fake{PartNetwork: &r.network, PartMicrophone: &r.microphone, PartLoudspeaker: &r.loudspeaker}[part]
}

func TestDeviceFailsMidCallAndRecovers(t *testing.T) {
	unplug := func(f *device.Fake) { f.Unplug(true) }
	stall := func(d device.Direction) func(*device.Fake) { return func(f *device.Fake) { f.Stall(d) } }
	says, hears, silence := []int16{occupant}, []int16{operator}, []int16{0}
	for name, c := range map[string]struct {
		part           Part
		breakIt        func(*device.Fake)
		fault          error
		uplink, played []int16
	}{
		"network vanishes":     {PartNetwork, unplug, device.ErrUnplugged, nil, silence},
		"downlink stalls":      {PartNetwork, stall(device.Capture), errNoInput, says, silence},
		"uplink sticks":        {PartNetwork, stall(device.Playback), errNoOutput, nil, hears},
		"microphone vanishes":  {PartMicrophone, unplug, device.ErrUnplugged, silence, hears},
		"microphone stalls":    {PartMicrophone, stall(device.Capture), errNoInput, silence, hears},
		"loudspeaker vanishes": {PartLoudspeaker, unplug, device.ErrUnplugged, says, nil},
		"loudspeaker sticks":   {PartLoudspeaker, stall(device.Playback), errNoOutput, says, nil},
	} {
		bubble(t, name, func(t *testing.T, r *rig) {
			r.talk(t)
			r.opened.take()
			c.breakIt(r.fake(c.part))
			r.listen(1500 * time.Millisecond)
			uplink, played := r.listen(time.Second)
			assert.Equal(t, c.uplink, levels(uplink))
			assert.Equal(t, c.played, levels(played))

			r.listen(20 * time.Second)
			assert.ErrorIs(t, r.fault(c.part), c.fault)
			assert.Less(t, len(r.opened.take()), 30, "reopening backs off")

			r.fake(c.part).Unplug(false)
			r.fake(c.part).Stall(0)
			uplink, _ = r.listen(2 * time.Second)
			assert.LessOrEqual(t, len(uplink)/frameSamples, int((2*time.Second+speechLife)/framePeriod)+1, "nothing stale is sent")
			assert.NoError(t, r.fault(c.part))
			r.assertSpeech(t)
		})
	}
}

func TestSelfTestRaisesAndClearsFaults(t *testing.T) {
	for _, part := range []Part{PartNetwork, PartMicrophone, PartLoudspeaker} {
		bubble(t, string(part), func(t *testing.T, r *rig) {
			r.fake(part).Unplug(true)
			r.start(t)
			assert.ErrorIs(t, r.fault(part), device.ErrUnplugged)
			assert.ErrorContains(t, r.fault(part), string(part), "the device is named")
			r.fake(part).Unplug(false)
			r.listen(2 * time.Second)
			assert.NoError(t, r.fault(part))

			r.fake(part).Stall(device.Duplex)
			r.listen(defaultSelfTestInterval + 2*time.Second)
			assert.Equal(t, part != PartNetwork, r.fault(part) != nil, "a module is silent between calls")
		})
	}
}

func TestIdleLoopDoesNothingButSelfTests(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		var reports tape[Part]
		r.config.OnHealth = func(part Part, _ error) { reports.add(part) }
		r.talk(t)
		r.Announce(PromptEnded)
		r.Detach()
		r.listen(2 * time.Second)
		r.opened.take()

		uplink, played := r.listen(time.Hour + time.Minute)
		assert.Empty(t, uplink)
		assert.Equal(t, []int16{0}, levels(played))
		assert.Less(t, len(played), 4*8000)
		assert.Len(t, r.opened.take(), 3*12)
		assert.ElementsMatch(t, []Part{PartNetwork, PartMicrophone, PartLoudspeaker}, reports.take(), "only changes are reported")
	})
}

func TestCallPreemptsASelfTest(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.start(t)
		r.listen(defaultSelfTestInterval - 1200*time.Millisecond)
		r.Attach(7, nil)
		r.Speech(true)
		r.listen(100 * time.Millisecond)
		r.assertSpeech(t)
	})
}
