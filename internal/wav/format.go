// Package wav streams WAV files and raw PCM as 16-bit samples at 8 kHz, and
// writes such samples as WAV.
package wav

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/zaf/g711"
)

// Rate is the sample rate, in Hz, of all that is read and written.
const Rate = 8000

const (
	maxRate     = 192000
	maxChannels = 8
)

// Encoding is how one sample is stored, named as ffmpeg names it.
type Encoding string

// The encodings that can be read.
const (
	U8    Encoding = "u8"
	S16LE Encoding = "s16le"
	S16BE Encoding = "s16be"
	S24LE Encoding = "s24le"
	S32LE Encoding = "s32le"
	F32LE Encoding = "f32le"
	F64LE Encoding = "f64le"
	ALaw  Encoding = "alaw"
	MuLaw Encoding = "mulaw"
)

// The format tags of a WAV header.
const (
	tagRawOnly    = 0
	tagPCM        = 1
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagExtensible = 0xfffe
)

// codec decodes one sample to the scale of 16 bits.
type codec struct {
	encoding Encoding
	tag      uint16
	size     int
	decode   func([]byte) float32
}

var le = binary.LittleEndian

var codecs = []codec{
	{U8, tagPCM, 1, func(b []byte) float32 { return (float32(b[0]) - 128) * 256 }},
	{S16LE, tagPCM, 2, func(b []byte) float32 { return float32(int16(le.Uint16(b))) }},
	{S16BE, tagRawOnly, 2, func(b []byte) float32 { return float32(int16(binary.BigEndian.Uint16(b))) }},
	{S24LE, tagPCM, 3, func(b []byte) float32 { return float32(int16(le.Uint16(b[1:]))) + float32(b[0])/256 }},
	{S32LE, tagPCM, 4, func(b []byte) float32 { return float32(int32(le.Uint32(b))) / 65536 }},
	{F32LE, tagFloat, 4, func(b []byte) float32 { return fromFloat(float64(math.Float32frombits(le.Uint32(b)))) }},
	{F64LE, tagFloat, 8, func(b []byte) float32 { return fromFloat(math.Float64frombits(le.Uint64(b))) }},
	{ALaw, tagALaw, 1, func(b []byte) float32 { return float32(g711.DecodeAlawFrame(b[0])) }},
	{MuLaw, tagMuLaw, 1, func(b []byte) float32 { return float32(g711.DecodeUlawFrame(b[0])) }},
}

func fromFloat(sample float64) float32 {
	if math.IsNaN(sample) {
		return 0
	}
	return float32(min(max(sample, -1), 1) * 32768)
}

// Format describes interleaved samples as they are stored.
type Format struct {
	Encoding       Encoding
	Rate, Channels int
}

func (f Format) String() string {
	layout := fmt.Sprintf("%d channels", f.Channels)
	switch f.Channels {
	case 1:
		layout = "mono"
	case 2:
		layout = "stereo"
	}
	return fmt.Sprintf("%s, %d Hz, %s", f.Encoding, f.Rate, layout)
}

func (f Format) codec() (codec, error) {
	if f.Rate < Rate || f.Rate > maxRate {
		return codec{}, fmt.Errorf("the sample rate is %d Hz, and must be %d to %d", f.Rate, Rate, maxRate)
	}
	if f.Channels < 1 || f.Channels > maxChannels {
		return codec{}, fmt.Errorf("there are %d channels, and must be 1 to %d", f.Channels, maxChannels)
	}
	var known []string
	for _, c := range codecs {
		if strings.EqualFold(string(c.encoding), string(f.Encoding)) {
			return c, nil
		}
		known = append(known, string(c.encoding))
	}
	return codec{}, fmt.Errorf("the encoding %q is not one of %s", f.Encoding, strings.Join(known, ", "))
}
