package demo

import (
	"errors"
	"path/filepath"
	"time"

	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

// recording is the audio of the one call, each direction as it arrived.
type recording struct{ uplink, downlink []int16 }

func (r *recording) add(_ time.Duration, uplink, downlink *modem.Frame) {
	r.uplink, r.downlink = append(r.uplink, uplink[:]...), append(r.downlink, downlink[:]...)
}

func (r *recording) save(dir string) error {
	return errors.Join(
		wav.WriteFile(filepath.Join(dir, "uplink.wav"), r.uplink),
		wav.WriteFile(filepath.Join(dir, "downlink.wav"), r.downlink))
}
