package module_test

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
)

// speaker answers each frame from the module with one of a 1 kHz tone, and
// notes what it hears.
type speaker struct{ frames, peak atomic.Int32 }

func speak(t *testing.T, h *host, rate int, level float64) *speaker {
	port, err := h.pcm.Open()
	require.NoError(t, err)
	s := new(speaker)
	heard, tone := make([]int16, rate/50), make([]int16, rate/50)
	for i := range tone {
		tone[i] = int16(level * math.Sin(2*math.Pi*1000*float64(i)/float64(rate)))
	}
	go func() {
		for binary.Read(port, binary.LittleEndian, heard) == nil && binary.Write(port, binary.LittleEndian, tone) == nil {
			s.frames.Add(1)
			s.peak.Store(int32(slices.Max(heard)))
		}
	}()
	return s
}

func TestACallBetweenTwoModules(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		caller, called := newHost(t, module.Config{}), newHost(t, module.Config{Rate: 16000})
		near, far := module.Wire()
		caller.setup = func(call *module.Call) {
			called.answer = func() { call.Answer(near) }
			called.Ring("5550101", far)
		}
		narrow, wide := speak(t, caller, 8000, 10000), speak(t, called, 16000, 4000)
		caller.step("ATD5550100;")
		require.Zero(t, narrow.frames.Load(), "there is no audio before the answer")
		require.Contains(t, called.step("ATA"), "RING")
		require.EqualValues(t, 150, narrow.frames.Load())
		require.EqualValues(t, 150, wide.frames.Load())
		require.InEpsilon(t, 4000, narrow.peak.Load(), 0.02)
		require.InEpsilon(t, 10000, wide.peak.Load(), 0.02)
	})
}

func TestAudioFaults(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHost(t, module.Config{})
		h.setup = func(call *module.Call) { call.Answer(nil) }
		s := speak(t, h, 8000, 0)
		h.step("ATD5550100;")
		framesIn := func(d time.Duration, quirk module.Quirk) int32 {
			h.SetQuirk(quirk, true)
			defer h.SetQuirk(quirk, false)
			synctest.Wait()
			before := s.frames.Load()
			time.Sleep(d)
			synctest.Wait()
			return s.frames.Load() - before
		}
		require.Zero(t, framesIn(time.Second, module.AudioStall))
		require.EqualValues(t, 10, framesIn(390*time.Millisecond, module.AudioBurst))
		require.Less(t, framesIn(2*time.Second, module.UplinkBlocks), int32(30))
		require.Greater(t, framesIn(time.Second, module.Mute), int32(45))
		require.Zero(t, framesIn(time.Second, module.AudioGone))

		synctest.Wait()
		port, err := h.pcm.Open()
		require.NoError(t, err)
		_, err = io.ReadFull(port, make([]byte, 320))
		require.NoError(t, err)
	})
}
