package device

import (
	"errors"
	"io"
	"strconv"
	"time"
)

const (
	alsaPeriod = 10 * time.Millisecond
	// playBuffer is all delay, since aplay keeps it full.
	playBuffer = 40 * time.Millisecond
	// duplexPlayBuffer is longer: a gap towards the network would break the modem's timing.
	duplexPlayBuffer = 80 * time.Millisecond
	// recordBuffer adds no delay, since arecord keeps it empty.
	recordBuffer = 200 * time.Millisecond
)

// alsa reaches a sound card through arecord and aplay, which spares the daemon cgo.
type alsa struct{ recorder, player *child }

func openALSA(spec Spec, direction Direction) (io.ReadWriteCloser, error) {
	var a alsa
	var err error
	buffer := playBuffer
	if direction&Capture != 0 {
		buffer = duplexPlayBuffer
		if a.recorder, err = startChild(Capture, "arecord", alsaArguments(spec, recordBuffer)); err != nil {
			return nil, err
		}
	}
	if direction&Playback != 0 {
		if a.player, err = startChild(Playback, "aplay", alsaArguments(spec, buffer)); err != nil {
			return nil, errors.Join(err, a.Close())
		}
	}
	return a, nil
}

// alsaArguments joins each value to its option, so that no name can pass for an option.
func alsaArguments(spec Spec, buffer time.Duration) []string {
	return []string{
		"--quiet", "--file-type=raw", "--format=S16_LE", "--channels=1",
		"--device=" + spec.Name,
		"--rate=" + strconv.Itoa(spec.SampleRate()),
		"--period-time=" + strconv.FormatInt(alsaPeriod.Microseconds(), 10),
		"--buffer-time=" + strconv.FormatInt(buffer.Microseconds(), 10),
	}
}

func (a alsa) Read(p []byte) (int, error) {
	if a.recorder == nil {
		return 0, errors.ErrUnsupported
	}
	return a.recorder.Read(p)
}

func (a alsa) Write(p []byte) (int, error) {
	if a.player == nil {
		return 0, errors.ErrUnsupported
	}
	return a.player.Write(p)
}

func (a alsa) Close() error {
	for _, c := range []*child{a.recorder, a.player} {
		if c != nil {
			c.stop()
		}
	}
	return nil
}
