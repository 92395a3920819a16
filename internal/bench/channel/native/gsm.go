//go:build codecs

package native

// #cgo LDFLAGS: -lgsm
// #include <gsm.h>
import "C"

import (
	"runtime"
	"unsafe"

	"github.com/ecall/ecall/modem"
)

// The parameters of a frame, as gsm_explode lays them out: 8 for the filter,
// then 17 for each of four subframes, with its pitch gain and amplitude.
const (
	gsmParameters = 76
	gsmFilter     = 8
	gsmSubframe   = 17
	gsmPitchGain  = 1
	gsmAmplitude  = 3
)

// gsmMuteAfter is 320 ms of lost frames.
const gsmMuteAfter = 16

// GSM is a GSM full-rate encoder and decoder from libgsm.
type GSM struct {
	encoder, decoder C.gsm
	previous         [gsmParameters]C.gsm_signal
	lostRun          int
}

// NewGSM returns a codec.
func NewGSM() *GSM {
	g := &GSM{encoder: C.gsm_create(), decoder: C.gsm_create()}
	runtime.AddCleanup(g, func(states [2]C.gsm) {
		C.gsm_destroy(states[0])
		C.gsm_destroy(states[1])
	}, [2]C.gsm{g.encoder, g.decoder})
	return g
}

// Transcode encodes and decodes a frame. libgsm conceals nothing, so a lost
// frame is handled here in the manner of GSM 06.11: the decoder gets the last
// good one again, quieter each time after the first, and then falls silent.
func (g *GSM) Transcode(frame *modem.Frame, lost bool) {
	var packet C.gsm_frame
	samples := (*C.gsm_signal)(unsafe.Pointer(frame))
	C.gsm_encode(g.encoder, samples, &packet[0])
	if lost {
		for i := gsmFilter; g.lostRun > 0 && i < gsmParameters; i += gsmSubframe {
			g.previous[i+gsmPitchGain] = max(0, g.previous[i+gsmPitchGain]-1)
			g.previous[i+gsmAmplitude] = max(0, g.previous[i+gsmAmplitude]-4)
		}
		C.gsm_implode(g.decoder, &g.previous[0], &packet[0])
		g.lostRun++
	} else {
		g.lostRun = 0
		C.gsm_explode(g.decoder, &packet[0], &g.previous[0])
	}
	C.gsm_decode(g.decoder, &packet[0], samples)
	if g.lostRun >= gsmMuteAfter {
		*frame = modem.Frame{}
	}
	runtime.KeepAlive(g)
}
