package media

import (
	"io"
	"net"
	"slices"
	"sync"

	"github.com/ecall/ecall/internal/ims/video"
)

const (
	h264 = "H264/90000"
	// constrainedBaseline, at level 3.1, is what every H.264 decoder takes.
	constrainedBaseline = "profile-level-id=42e01f;packetization-mode=1"
)

// videoStream is H.264 (RFC 6184).
type videoStream struct {
	*video.Stream
	screen *lateScreen
}

func (s *Session) openVideo(sl *slot) (stream, error) {
	screen := &lateScreen{open: s.config.Screen}
	opened, err := video.Open(s.call, video.Config{
		Source: s.config.Camera, FrameRate: s.config.FrameRate, Sink: screen,
		OnFailure: func(err error) {
			s.post(sl, func() {
				if sl.flow == Both { // the other direction is still of use
					s.config.Emit(Failed{Medium: Video, Err: err})
				} else {
					s.fail(sl, err)
				}
			})
		},
	})
	return videoStream{opened, screen}, err
}

// videoFormats returns those that allow a picture to be split over packets,
// with the baseline profile first.
func videoFormats(l line) []format {
	var baseline, others []format
	for _, f := range l.find(h264) {
		switch profile := f.parameter("profile-level-id"); {
		case f.parameter("packetization-mode") != "1":
		case len(profile) < 2 || profile[:2] == "42":
			baseline = append(baseline, f)
		default:
			others = append(others, f)
		}
	}
	return slices.Concat(baseline, others)
}

func (v videoStream) line(payloadType uint8, parameters string) line {
	l := line{kind: "video", protocol: rtpProfile, port: v.Port()}
	l.addFormat(payloadType, h264, parameters)
	return l
}

func (v videoStream) offer() line { return v.line(99, constrainedBaseline) }

// answer keeps the offer's profile, as RFC 6184 section 8.2.2 requires.
func (v videoStream) answer(theirs line) line {
	chosen, parameters := videoFormats(theirs)[0], "packetization-mode=1"
	if profile := chosen.parameter("profile-level-id"); profile != "" {
		parameters = "profile-level-id=" + profile + ";" + parameters
	}
	return v.line(chosen.payloadType, parameters)
}

func (v videoStream) apply(a agreement) error {
	theirs := videoFormats(a.theirs)[0]
	v.Configure(video.Params{
		Peer: a.theirs.peer(), PayloadType: theirs.payloadType, LocalPayloadType: videoFormats(a.ours)[0].payloadType,
		ParameterSets: theirs.parameter("sprop-parameter-sets"), Send: a.flow.has(Send), Receive: a.flow.has(Receive),
	})
	return nil
}

func (v videoStream) close() {
	v.Close()
	v.screen.close()
}

// lateScreen opens the sink with the first picture, away from the loop.
type lateScreen struct {
	open   func() (io.WriteCloser, error)
	mu     sync.Mutex
	sink   io.WriteCloser
	closed bool
}

func (l *lateScreen) Write(picture []byte) (n int, err error) {
	err = contain(func() (err error) {
		if l.sink == nil { // only this goroutine sets it
			if err := l.start(); err != nil {
				return err
			}
		}
		n, err = l.sink.Write(picture)
		return err
	})
	return n, err
}

func (l *lateScreen) start() error {
	sink, err := l.open()
	if err != nil {
		return err
	}
	l.mu.Lock()
	closed := l.closed
	l.sink = sink
	l.mu.Unlock()
	if closed {
		sink.Close()
		return net.ErrClosed
	}
	return nil
}

func (l *lateScreen) close() {
	l.mu.Lock()
	sink := l.sink
	l.closed = true
	l.mu.Unlock()
	if sink != nil {
		sink.Close()
	}
}
