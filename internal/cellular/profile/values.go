package profile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

const currentFormat = 1

// The types here check themselves while they are decoded, which is what gives
// their errors a line number.

// keyError is for a value that may be a number, whose line the decoder does not give.
type keyError struct{ key, text string }

func (e keyError) Error() string { return e.text }

type version struct{ number int }

func (v *version) UnmarshalText(text []byte) error {
	if string(text) != strconv.Itoa(currentFormat) {
		return keyError{"format", fmt.Sprintf("format %.20s is not known: this version reads format %d", text, currentFormat)}
	}
	v.number = currentFormat
	return nil
}

type base struct{ name string }

func (b *base) UnmarshalText(text []byte) error {
	b.name = strings.ToLower(strings.TrimSpace(string(text)))
	if !slices.Contains(Names(), b.name) {
		return fmt.Errorf("unknown base %.40q: want one of %s", text, strings.Join(Names(), ", "))
	}
	return nil
}

// Rate is the sampling rate of the module's PCM.
type Rate struct{ Hz int }

// UnmarshalText reads 8000 or 16000.
func (r *Rate) UnmarshalText(text []byte) error {
	r.Hz, _ = strconv.Atoi(strings.ReplaceAll(string(text), "_", ""))
	if r.Hz != 8000 && r.Hz != 16000 {
		return keyError{"audio.rate", fmt.Sprintf("rate %.20s is not supported: want 8000 or 16000", text)}
	}
	return nil
}

// Duration is the time limit of a dial.
type Duration struct{ time.Duration }

// UnmarshalText reads a time such as "30s".
func (d *Duration) UnmarshalText(text []byte) (err error) {
	const shortest, longest = time.Second, 5 * time.Minute
	d.Duration, err = time.ParseDuration(strings.ToLower(strings.ReplaceAll(string(text), " ", "")))
	if err != nil || d.Duration < shortest || d.Duration > longest {
		return keyError{"dial.timeout", fmt.Sprintf(`%.20q is not a time from "1s" to "5m"`, text)}
	}
	return nil
}
