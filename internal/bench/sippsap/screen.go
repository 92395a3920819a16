package sippsap

import (
	"io"
	"time"
)

// screen counts the video on its way to the configured sink, if there is one.
type screen struct {
	psap     *PSAP
	sink     io.WriteCloser
	bytes    int64
	reported time.Time
}

func (p *PSAP) openScreen() (io.WriteCloser, error) {
	s := &screen{psap: p}
	var err error
	if p.config.Media.Screen != nil {
		s.sink, err = p.config.Media.Screen()
	}
	return s, err
}

func (s *screen) Write(data []byte) (int, error) {
	if s.bytes += int64(len(data)); time.Since(s.reported) >= time.Second {
		s.reported = time.Now()
		event := VideoReceived{s.bytes}
		s.psap.loop.Post(func() { s.psap.config.Emit(event) })
	}
	if s.sink == nil {
		return len(data), nil
	}
	return s.sink.Write(data)
}

func (s *screen) Close() error {
	if s.sink == nil {
		return nil
	}
	return s.sink.Close()
}
