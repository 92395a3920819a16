package audio

import (
	"context"
	"time"
)

const (
	// linkFrames is more than any burst, so that only a stuck device fills a link.
	linkFrames = 128
	// What piles up while the device is away or stuck must go, or it would delay
	// the rest of the call. The modem needs every sample, and so waits longer.
	speechLife = stallAfter
	modemLife  = time.Second
)

// link queues a call's frames between the loop and the network, whole and in order.
type link struct {
	down chan Frame
	up   chan outgoing
}

type outgoing struct {
	frame   Frame
	expires time.Time
}

func newLink() link { return link{make(chan Frame, linkFrames), make(chan outgoing, linkFrames)} }

func (l link) send(frame *Frame, life time.Duration) {
	select {
	case l.up <- outgoing{*frame, time.Now().Add(life)}:
	default:
	}
}

func (l link) deliver(ctx context.Context, frame *Frame) {
	select {
	case l.down <- *frame:
	case <-ctx.Done():
	}
}

func (l link) next(ctx context.Context, frame *Frame) bool {
	for {
		select {
		case out := <-l.up:
			if time.Now().Before(out.expires) {
				*frame = out.frame
				return true
			}
		case <-ctx.Done():
			return false
		}
	}
}

func (l link) flows() flows { return flows{sink: l.deliver, source: l.next} }

// readFrom ends quietly with the call: its owner reports why.
func (l link) readFrom(ctx context.Context, stream FrameStream) {
	var frame Frame
	for ctx.Err() == nil && stream.ReadFrame(&frame) == nil {
		l.deliver(ctx, &frame)
	}
}

// writeTo carries on after an error, which on a packet network is one lost packet.
func (l link) writeTo(ctx context.Context, stream FrameStream) {
	var frame Frame
	for l.next(ctx, &frame) {
		_ = stream.WriteFrame(&frame)
	}
}
