// Package device names and opens PCM devices. Each is a stream of signed
// 16-bit little-endian mono samples.
package device

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Kind is a back end.
type Kind string

// The back ends.
const (
	None   Kind = ""
	Serial Kind = "serial"
	ALSA   Kind = "alsa"
	Oto    Kind = "oto"
)

// The sample rates that a device may have, in hertz.
const (
	Narrowband = 8000
	Wideband   = 16000
)

const maxSpecLength = 512

// Spec names a device. The zero Spec is no device.
type Spec struct {
	Kind Kind
	Name string // the port's path, or the ALSA device
	Rate int    // samples a second; 0 means Narrowband
	Baud int    // serial only; 0 leaves the port's rate alone
}

// Parse reads "serial:PATH", "alsa:DEVICE" or "oto", each with optional
// settings as in "serial:/dev/ttyS1?rate=16000&baud=921600". Empty text and
// "none" are no device.
func Parse(text string) (Spec, error) {
	if len(text) > maxSpecLength {
		return Spec{}, fmt.Errorf("an audio device is named in at most %d bytes", maxSpecLength)
	}
	spec, err := parse(strings.TrimSpace(text))
	if err != nil {
		return Spec{}, fmt.Errorf("audio device %q: %w", text, err)
	}
	return spec, nil
}

func parse(text string) (Spec, error) {
	if text == "" || strings.EqualFold(text, "none") {
		return Spec{}, nil
	}
	text, options, _ := strings.Cut(text, "?")
	kind, name, _ := strings.Cut(text, ":")
	spec := Spec{Kind: Kind(strings.ToLower(strings.TrimSpace(kind))), Name: strings.TrimSpace(name)}
	switch {
	case spec.Kind != Serial && spec.Kind != ALSA && spec.Kind != Oto:
		return spec, errors.New(`want "serial:PATH", "alsa:DEVICE" or "oto"`)
	case spec.Kind == Oto && spec.Name != "":
		return spec, errors.New(`oto cannot choose a device; write "oto" or "alsa:DEVICE"`)
	case spec.Kind != Oto && spec.Name == "":
		return spec, fmt.Errorf(`a name must follow "%s:"`, spec.Kind)
	case strings.ContainsFunc(spec.Name, unicode.IsControl):
		return spec, errors.New("the name holds a control character")
	}
	for option := range strings.FieldsFuncSeq(options, func(r rune) bool { return r == '&' }) {
		if err := spec.set(option); err != nil {
			return spec, err
		}
	}
	return spec, nil
}

func (s *Spec) set(option string) error {
	key, text, _ := strings.Cut(strings.ToLower(option), "=")
	value, err := strconv.ParseInt(text, 10, 32)
	switch {
	case key == "rate":
		if value != Narrowband && value != Wideband {
			return fmt.Errorf("rate must be %d or %d", Narrowband, Wideband)
		}
		s.Rate = int(value)
	case key == "baud" && s.Kind == Serial:
		if err != nil || value <= 0 {
			return errors.New("baud must be a positive number")
		}
		s.Baud = int(value)
	default:
		return fmt.Errorf("unknown setting %q: there is rate, and baud for a serial port", key)
	}
	return nil
}

// String gives the form that Parse reads.
func (s Spec) String() string {
	text := string(s.Kind)
	if s.Name != "" {
		text += ":" + s.Name
	}
	separator := "?"
	if s.Rate != 0 {
		text += separator + "rate=" + strconv.Itoa(s.Rate)
		separator = "&"
	}
	if s.Baud != 0 {
		text += separator + "baud=" + strconv.Itoa(s.Baud)
	}
	return text
}

// MarshalText implements encoding.TextMarshaler.
func (s Spec) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (s *Spec) UnmarshalText(text []byte) (err error) {
	*s, err = Parse(string(text))
	return err
}

// SampleRate is Rate with its default applied.
func (s Spec) SampleRate() int { return cmp.Or(s.Rate, Narrowband) }

// SharesPort reports whether both name one serial port, which can be opened only once.
func (s Spec) SharesPort(other Spec) bool {
	return s.Kind == Serial && other.Kind == Serial && s.Name == other.Name
}
