package video

import (
	"context"
	"errors"
	"io"
	"net/netip"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pion/rtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims/rtpio"
)

// The clip is 20 pictures of two slices, with a key frame every 10:
//
//	ffmpeg -f lavfi -i testsrc=size=176x144:rate=25 -frames:v 20 -pix_fmt yuv420p -c:v libx264 -profile:v baseline
//	  -g 10 -crf 30 -x264-params slices=2:scenecut=0 -bsf:v filter_units=remove_types=6 -f h264 pattern.h264
const (
	clipPath = "testdata/pattern.h264"
	ms       = time.Millisecond
)

func clip(t testing.TB) []byte {
	data, err := os.ReadFile(clipPath)
	require.NoError(t, err)
	return data
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// link is a camera and a screen, ready to send.
type link struct {
	network        *memnet.Network
	camera, screen *Stream
	params         Params
	failures       chan error
	pictures       [][]byte
}

func newLink(t *testing.T, source Source, sink io.Writer) *link {
	l, loopback := &link{network: memnet.New(1), failures: make(chan error, 4)}, netip.MustParseAddr("127.0.0.1")
	if sink == nil {
		sink = writerFunc(func(data []byte) (int, error) {
			l.pictures = append(l.pictures, data)
			return len(data), nil
		})
	}
	var err error
	onFailure := func(err error) { l.failures <- err }
	l.camera, err = Open(rtpio.NewCall(l.network, loopback), Config{Source: source, OnFailure: onFailure})
	require.NoError(t, err)
	l.screen, err = Open(rtpio.NewCall(l.network, loopback), Config{Sink: sink, OnFailure: onFailure})
	require.NoError(t, err)
	t.Cleanup(func() { l.camera.Close(); l.screen.Close() })
	l.screen.Configure(Params{Peer: rtpio.Peer{RTP: netip.AddrPortFrom(loopback, l.camera.Port())}, PayloadType: 99, Receive: true})
	l.params = Params{Peer: rtpio.Peer{RTP: netip.AddrPortFrom(loopback, l.screen.Port())}, PayloadType: 99, Send: true}
	return l
}

// run sends for a while and returns, for each picture that arrived, its place
// in the clip.
func (l *link) run(t *testing.T, d time.Duration) (places []int) {
	l.camera.Configure(l.params)
	time.Sleep(d)
	l.camera.Close()
	time.Sleep(time.Second)
	l.screen.Close()
	originals := splitAll(t, clip(t))
	for _, picture := range l.pictures {
		places = append(places, slices.IndexFunc(originals, func(original []byte) bool {
			return assert.ObjectsAreEqual(slices.Collect(nalUnits(original)), slices.Collect(nalUnits(picture)))
		}))
	}
	return places
}

func (l *link) watch(see func(packet rtp.Packet) (drop bool)) {
	l.network.SetConditions(memnet.Conditions{Drop: func(p memnet.Packet) bool {
		var packet rtp.Packet
		return p.To.Port() == l.screen.Port() && packet.Unmarshal(p.Data) == nil && see(packet)
	}})
}

func count(from, to int) (places []int) {
	for place := from; place < to; place++ {
		places = append(places, place%20)
	}
	return places
}

func TestFileIsPacedAndLooped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source, err := ParseSource("file:" + clipPath)
		require.NoError(t, err)
		l := newLink(t, source, nil)
		l.params.BitRate = 500_000
		var stamps []uint32
		var free time.Time
		l.watch(func(p rtp.Packet) bool {
			assert.LessOrEqual(t, time.Until(free), burstTime)
			free = time.Now().Add(time.Duration(8*len(p.Payload)) * time.Second / 500_000)
			if p.Marker {
				stamps = append(stamps, p.Timestamp)
			}
			return false
		})
		assert.Equal(t, count(0, 50), l.run(t, 1990*ms))
		assert.Equal(t, 50, l.screen.Pictures())
		for i, stamp := range stamps {
			assert.EqualValues(t, 3600*i, stamp-stamps[0])
		}
	})
}

func TestReorderingIsRepaired(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLink(t, Clip(clip(t)), nil)
		time.AfterFunc(30*ms, func() { l.network.SetConditions(memnet.Conditions{Jitter: 100 * ms}) })
		assert.Equal(t, count(0, 50), l.run(t, 1990*ms))
	})
}

func TestAnyLossCostsPicturesOnlyUntilAKeyFrame(t *testing.T) {
	for lost := 1; lost <= 30; lost++ {
		synctest.Test(t, func(t *testing.T) {
			l := newLink(t, Clip(clip(t)), nil)
			var packets, pictures, damaged int
			var parameterSet bool
			l.watch(func(p rtp.Packet) bool {
				if packets++; packets == lost {
					damaged, parameterSet = pictures, nalType(p.Payload) == nalSPS || nalType(p.Payload) == nalPPS
				}
				if p.Marker {
					pictures++
				}
				return packets == lost
			})
			places, resumed := l.run(t, 1190*ms), damaged/10*10+10
			if parameterSet && damaged > 0 {
				resumed = damaged // the earlier one serves
			}
			assert.Equal(t, append(count(0, damaged), count(resumed, 30)...), places, "packet %d", lost)
		})
	}
}

// camera is a live source that gives the clip's pictures every 50 ms.
func camera(t *testing.T, from int, running *atomic.Int32) Source {
	pictures := splitAll(t, clip(t))
	return Source{open: func(ctx context.Context) (io.ReadCloser, error) {
		running.Add(1)
		output, input := io.Pipe()
		go func() {
			defer running.Add(-1)
			defer input.Close()
			for i, began := 0, time.Now(); sleepUntil(ctx, began.Add(time.Duration(i)*50*ms)); i++ {
				_, _ = input.Write(pictures[(from+i)%len(pictures)])
			}
		}()
		return output, nil
	}}
}

func TestLiveSourceRunsOnlyWhileSendingAndIsStampedAtCapture(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var running atomic.Int32
		l := newLink(t, camera(t, 7, &running), nil)
		for _, send := range []bool{false, true, true, false} {
			l.camera.Configure(Params{Send: send})
			synctest.Wait()
			assert.Equal(t, send, running.Load() == 1)
		}
		var stamps []uint32
		l.watch(func(p rtp.Packet) bool {
			stamps = append(stamps, p.Timestamp)
			return false
		})
		keyFrame := l.camera.Timestamp(time.Now().Add(150 * ms))
		assert.Equal(t, count(10, 27), l.run(t, 1025*ms))
		assert.Equal(t, keyFrame, stamps[0])
		assert.Zero(t, running.Load())
		assert.Empty(t, l.failures)
	})
}

func TestTooLowABitRateDropsPicturesRatherThanLagging(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLink(t, camera(t, 0, new(atomic.Int32)), nil)
		l.params.BitRate = 50_000
		l.watch(func(p rtp.Packet) bool {
			assert.Less(t, l.camera.Timestamp(time.Now())-p.Timestamp, uint32(2*clockRate))
			return false
		})
		places := l.run(t, 20*time.Second)
		assert.InDelta(t, 200, len(places), 150)
		for i, place := range places[1:] {
			assert.True(t, place == places[i]+1 || place%10 == 0, places)
		}
	})
}

func TestSinkTrouble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, stuck := io.Pipe()
		defer stuck.Close()
		l := newLink(t, Clip(clip(t)), stuck)
		l.run(t, 10*time.Second+30*ms)
		assert.Equal(t, l.camera.Stats().Sent, l.screen.Stats().Received)

		full := errors.New("disk full")
		l = newLink(t, Clip(clip(t)), writerFunc(func([]byte) (int, error) { return 0, full }))
		l.run(t, time.Second)
		assert.ErrorIs(t, <-l.failures, full)
		assert.Empty(t, l.failures)
	})
}
