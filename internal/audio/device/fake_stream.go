package device

import (
	"os"
	"sync"
	"time"
)

type fakeStream struct {
	fake             *Fake
	spec             Spec
	reading, writing fakeSide
	unread           []byte
	closed           chan struct{}
	closeOnce        sync.Once
}

// fakeSide is the clock and the buffers of one direction.
type fakeSide struct {
	direction Direction
	due       time.Time
	timer     *time.Timer
	samples   []int16
	bytes     []byte
}

func newFakeStream(f *Fake, spec Spec, burst int) *fakeStream {
	return &fakeStream{
		fake: f, spec: spec, closed: make(chan struct{}),
		reading: fakeSide{direction: Capture, due: time.Now(), timer: time.NewTimer(0), samples: make([]int16, burst)},
		writing: fakeSide{direction: Playback, due: time.Now(), timer: time.NewTimer(0)},
	}
}

func (s *fakeStream) Read(p []byte) (int, error) {
	if side := &s.reading; len(s.unread) == 0 {
		if err := s.await(side, len(side.samples)); err != nil {
			return 0, err
		}
		clear(side.samples)
		if s.fake.Capture != nil {
			s.fake.Capture(side.samples)
		}
		side.bytes = AppendBytes(side.bytes[:0], side.samples)
		s.unread = side.bytes
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

// Write takes whole samples.
func (s *fakeStream) Write(p []byte) (int, error) {
	side := &s.writing
	if err := s.await(side, 0); err != nil {
		return 0, err
	}
	side.samples = AppendSamples(side.samples[:0], p)
	if s.fake.Play != nil {
		s.fake.Play(side.samples)
	}
	if s.spec.Kind == Serial {
		return len(p), nil
	}
	return len(p), s.await(side, len(side.samples))
}

// await lets so many samples pass on the device's clock, and any stall end.
func (s *fakeStream) await(side *fakeSide, samples int) error {
	const million = 1_000_000
	length := time.Duration(samples) * time.Second / time.Duration(s.spec.SampleRate())
	length = length * million / time.Duration(million+s.fake.DriftPPM)
	side.due = side.due.Add(length)
	for {
		unplugged, stalled, changed := s.fake.state()
		var elapsed <-chan time.Time
		switch {
		case unplugged:
			return ErrUnplugged
		case stalled&side.direction == 0:
			side.timer.Reset(time.Until(side.due))
			elapsed = side.timer.C
		}
		select {
		case <-s.closed:
			return os.ErrClosed
		case <-elapsed:
			return nil
		case <-changed:
			if elapsed == nil {
				side.due = time.Now().Add(length)
			}
		}
	}
}

func (s *fakeStream) Close() error {
	s.closeOnce.Do(func() { close(s.closed) })
	return nil
}
