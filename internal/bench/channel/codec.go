package channel

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/zaf/g711"

	"github.com/ecall/ecall/modem"
)

// ErrNotBuilt is returned for a codec that this build leaves out.
var ErrNotBuilt = errors.New("GSM and AMR need a build with -tags codecs, cgo, and the packages libgsm1-dev and libopencore-amrnb-dev")

// A codec is an encoder with its decoder.
type codec interface {
	// Transcode replaces a frame with what comes out of the decoder, which must
	// make something up if the frame is lost.
	Transcode(frame *modem.Frame, lost bool)
}

type namedCodec struct {
	name string
	open func() codec // nil if this build lacks it
}

func allCodecs() []namedCodec {
	codecs := []namedCodec{
		{"linear", func() codec { return linear{} }},
		{"g711a", func() codec { return &companded{encode: g711.EncodeAlawFrame, decode: g711.DecodeAlawFrame} }},
		{"g711u", func() codec { return &companded{encode: g711.EncodeUlawFrame, decode: g711.DecodeUlawFrame} }},
		{"gsm-fr", gsmOpener()},
	}
	rates := []string{"4.75", "5.15", "5.9", "6.7", "7.4", "7.95", "10.2", "12.2"} // by mode number
	for _, suffix := range []string{"", "-dtx"} {
		for mode := len(rates) - 1; mode >= 0; mode-- {
			codecs = append(codecs, namedCodec{"amr-" + rates[mode] + suffix, amrOpener(mode, suffix != "")})
		}
	}
	return codecs
}

// Codecs lists the codecs in this build: linear, g711a and g711u, and with the
// build tag "codecs" also gsm-fr and amr-12.2 to amr-4.75, each AMR rate with
// and without the suffix -dtx.
func Codecs() []string {
	var names []string
	for _, c := range allCodecs() {
		if c.open != nil {
			names = append(names, c.name)
		}
	}
	return names
}

func findCodec(name string) (namedCodec, error) {
	for _, c := range allCodecs() {
		if !strings.EqualFold(c.name, cmp.Or(name, "linear")) {
			continue
		}
		if c.open == nil {
			return c, fmt.Errorf("channel: codec %s: %w", c.name, ErrNotBuilt)
		}
		return c, nil
	}
	return namedCodec{}, fmt.Errorf("channel: unknown codec %q; this build has %s", name, strings.Join(Codecs(), ", "))
}

// openCodec takes a name that findCodec has accepted.
func openCodec(name string) codec {
	c, _ := findCodec(name)
	return c.open()
}

// linear changes nothing, and leaves a lost frame silent.
type linear struct{}

func (linear) Transcode(frame *modem.Frame, lost bool) {
	if lost {
		*frame = modem.Frame{}
	}
}

// companded is G.711. It conceals a loss with the previous frame at half its level.
type companded struct {
	encode   func(int16) uint8
	decode   func(uint8) int16
	previous modem.Frame
}

func (c *companded) Transcode(frame *modem.Frame, lost bool) {
	for i, sample := range frame {
		if lost {
			frame[i] = c.previous[i] / 2
		} else {
			frame[i] = c.decode(c.encode(max(sample, -32767))) // the library's mu-law overflows on -32768
		}
	}
	c.previous = *frame
}
