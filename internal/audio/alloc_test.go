package audio

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/ecall/ecall/internal/audio/device"
)

func TestRunningLoopAllocatesNothing(t *testing.T) {
	inBubble(t, func(t *testing.T, r *rig) {
		r.network.Play, r.loudspeaker.Play = nil, nil
		r.config.Network.Rate = device.Wideband
		r.talk(t)
		r.Announce(PromptTransfer)
		second := func() { time.Sleep(time.Second) }
		assert.Zero(t, testing.AllocsPerRun(10, second), "speech")
		r.Send(testMSD)
		assert.Zero(t, testing.AllocsPerRun(10, second), "transfer")
	})
}

type noise struct{ state byte }

func (n *noise) Read(p []byte) (int, error) {
	for i := range p {
		n.state = n.state*13 + 7
		p[i] = n.state
	}
	return len(p), nil
}

func (*noise) Write(p []byte) (int, error) { return len(p), nil }

// BenchmarkFrame takes one frame along every path, with the modem listening and a prompt playing.
func BenchmarkFrame(b *testing.B) {
	for _, rate := range []int{device.Narrowband, device.Wideband} {
		b.Run(fmt.Sprint(rate, "Hz"), func(b *testing.B) {
			ctx, l := b.Context(), NewLoop(newRig().config)
			l.Attach(1, nil)
			l.Speech(true)
			l.Announce(PromptDialling)
			l.await(ctx)
			networkIn, networkOut := newFramer(&noise{}, rate), newFramer(&noise{}, rate)
			cabin := newFramer(&noise{}, device.Narrowband)
			sound := l.cabin.sound(func(context.Context) bool { return true })
			l.call.uplink.period = 0 // faster than real time
			var frame Frame
			b.ReportAllocs()
			for b.Loop() {
				_ = cabin.ReadFrame(&frame)
				l.cabin.spoken.push(&frame)
				_ = networkIn.ReadFrame(&frame)
				l.call.link.deliver(ctx, &frame)
				for len(l.call.link.up) == 0 {
					l.await(ctx)
				}
				frame = (<-l.call.link.up).frame
				_ = networkOut.WriteFrame(&frame)
				sound(ctx, &frame)
				_ = cabin.WriteFrame(&frame)
			}
		})
	}
}
