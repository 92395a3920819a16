//go:build alsa && oto

package audio

import (
	"encoding/binary"
	"io"
	"math"
	"os"
	"slices"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
)

func TestRealOto(t *testing.T) {
	c, r := newCard(t), newRig()
	// The null device has no clock, so oto fills its file with silence as fast as it can.
	require.NoError(t, syscall.Mkfifo(c.path("played"), 0o600))
	played, err := os.OpenFile(c.path("played"), os.O_RDWR, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = played.Close() })
	var heard atomic.Int32
	go func() {
		for block := make([]byte, 4096); ; {
			if _, err := io.ReadFull(played, block); err != nil {
				return
			}
			for sample := range slices.Chunk(block, 4) {
				if math.Float32frombits(binary.LittleEndian.Uint32(sample))*32768 == operator {
					heard.Add(1)
				}
			}
		}
	}()

	r.runOnRealDevices(t, device.Spec{}, device.Spec{Kind: device.Oto})
	eventually(t, "the self-test", func() bool {
		_, tested := r.faults.Load(PartLoudspeaker)
		return tested
	})
	r.Attach(1, nil)
	r.Speech(true)
	eventually(t, "half a second of speech", func() bool { return heard.Load() >= 4000 })
	require.NoError(t, r.fault(PartLoudspeaker))
}
