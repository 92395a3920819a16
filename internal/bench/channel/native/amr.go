//go:build codecs

// Package native wraps the C speech codecs that Debian ships, for the bench only.
package native

// #cgo LDFLAGS: -lopencore-amrnb
// #include <opencore-amrnb/interf_dec.h>
// #include <opencore-amrnb/interf_enc.h>
import "C"

import (
	"runtime"
	"unsafe"

	"github.com/ecall/ecall/modem"
)

// amrNoData is the header of a frame that did not arrive (RFC 4867, type 15).
const amrNoData = 15<<3 | 1<<2

// AMR is an AMR narrow-band encoder and decoder from libopencore-amrnb.
type AMR struct {
	encoder, decoder unsafe.Pointer
	mode             uint32
}

// NewAMR returns a codec for a mode from 0 (4.75 kbit/s) to 7 (12.2 kbit/s).
func NewAMR(mode int, dtx bool) *AMR {
	var dtxFlag C.int
	if dtx {
		dtxFlag = 1
	}
	a := &AMR{C.Encoder_Interface_init(dtxFlag), C.Decoder_Interface_init(), uint32(mode)}
	runtime.AddCleanup(a, func(state AMR) {
		C.Encoder_Interface_exit(state.encoder)
		C.Decoder_Interface_exit(state.decoder)
	}, *a)
	return a
}

// Transcode encodes and decodes a frame. The decoder conceals a lost one.
func (a *AMR) Transcode(frame *modem.Frame, lost bool) {
	var packet [64]C.uchar
	samples := (*C.short)(unsafe.Pointer(frame))
	C.Encoder_Interface_Encode(a.encoder, a.mode, samples, &packet[0], 0)
	if lost {
		packet[0] = amrNoData
	}
	C.Decoder_Interface_Decode(a.decoder, &packet[0], samples, 0)
	runtime.KeepAlive(a)
}
