package ims_test

import (
	"bytes"
	"io"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/video"
	"github.com/ecall/ecall/ivs"
)

// stillClip has the shape of one key picture, showing this "scene".
func stillClip(scene string) video.Source {
	return video.Clip([]byte("\x00\x00\x00\x01\x67\x42\xe0\x1f\x01" + "\x00\x00\x00\x01\x68\xce\x01" + "\x00\x00\x00\x01\x65\x88" + scene))
}

// recording is a screen, or a log, that keeps what it is given.
type recording struct{ journal[[]byte] }

func (r *recording) open() (io.WriteCloser, error) { return r, nil }
func (r *recording) Close() error                  { return nil }
func (r *recording) bytes() []byte                 { return bytes.Join(r.all(), nil) }

func (r *recording) Write(picture []byte) (int, error) {
	r.add(bytes.Clone(picture))
	return len(picture), nil
}

func cameras(screen func() (io.WriteCloser, error)) setting {
	return func(c *ims.Config, p *sippsap.Config) {
		c.Media.Camera, c.Media.Screen, p.Media.Camera = stillClip("CABIN"), screen, stillClip("DESK")
	}
}

// watchCamera returns what reports whether, in the next two seconds, any
// picture of the cabin is on the network.
func (r *rig) watchCamera() func() bool {
	var seen atomic.Bool
	r.network.Tap(func(p memnet.Packet) {
		if bytes.Contains(p.Data, []byte("CABIN")) {
			seen.Store(true)
		}
	})
	return func() bool {
		pass(time.Second)
		seen.Store(false)
		pass(2 * time.Second)
		return seen.Load()
	}
}

func TestCameraRunsOnlyWithConsent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen recording
		r := newRig(t, cameras(screen.open))
		filming := r.watchCamera()
		r.connect().operator("add video send")
		require.NoError(t, r.Media().Allow(media.Video))
		assert.False(t, filming(), "only watching was allowed")
		assert.Contains(t, string(screen.bytes()), "DESK")

		r.operator("add video both")
		assert.Equal(t, media.Status{Medium: media.Video, State: media.Waiting, Direction: media.Both}, r.state(media.Video))
		assert.False(t, filming())
		require.NoError(t, r.Media().Deny(media.Video))
		assert.False(t, filming())
		assert.Equal(t, media.Status{Medium: media.Video, State: media.Accepted, Direction: media.Receive}, r.state(media.Video))

		require.NoError(t, r.Media().Add(media.Video, media.Both))
		assert.True(t, filming())
		assert.NotEmpty(t, only[sippsap.VideoReceived](r.desk.all()))
		require.NoError(t, r.Media().Add(media.Video, media.Receive))
		assert.False(t, filming())

		r.operator("remove video")
		r.operator("add video receive")
		assert.False(t, filming(), "earlier consent has lapsed")
		require.NoError(t, r.Media().Allow(media.Video))
		assert.True(t, filming())
		require.NoError(t, r.Media().Remove(media.Video))
		assert.False(t, filming())
		r.requireCallIntact(first)
	})
}

func TestCallBackCannotStartTheCamera(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, cameras(nil), offering(media.Text, media.Video))
		filming := r.watchCamera()
		r.connect()
		assert.True(t, filming(), "offering video is consent")
		r.operator("bye")
		r.operator("call-back text video")
		r.Do(ivs.Answer{Call: callBack})
		assert.False(t, filming())
		assert.Equal(t, media.Accepted, r.state(media.Text).State)
		assert.Equal(t, media.Waiting, r.state(media.Video).State)
	})
}

func TestBrokenScreenCostsOnlyVideo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, cameras(func() (io.WriteCloser, error) { panic("no display") }), policy(media.Video, media.Allow)).connect()
		r.operator("add video send")
		pass(time.Second)
		assert.Equal(t, []media.State{media.Accepted, media.Dropped}, history(r.media.all(), media.Video))
		assert.Equal(t, media.Dropped, statusOf(r.psap.Media(), media.Video).State)
		r.requireCallIntact(first)
	})
}
