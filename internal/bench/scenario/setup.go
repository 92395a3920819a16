package scenario

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/track"
)

// parseSetup reads the KEY=VALUE words of a "rig" line.
func parseSetup(config *rig.Config, text string) error {
	parsers := map[string]func(value string) error{
		"module": func(value string) error { return config.Personality.UnmarshalText([]byte(value)) },
		"sip":    func(value string) error { return config.Transport.UnmarshalText([]byte(value)) },
		"pcm": func(value string) (err error) {
			_, config.Wideband, err = lookUp("rate", map[string]bool{"8000": false, "16000": true}, value)
			return err
		},
		"at": func(value string) (err error) {
			config.Journey, err = parseStart(value)
			return err
		},
	}
	for word := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(word, "=")
		_, parse, err := lookUp("part of the rig", parsers, key)
		if err != nil {
			return err
		}
		if value == "" {
			return fmt.Errorf("%s needs a value, with no spaces around the =", key)
		}
		if err := parse(value); err != nil {
			return err
		}
	}
	return nil
}

func parseStart(text string) (*track.Motion, error) {
	const nearThePole = 89
	start := track.DefaultConfig().Motion
	_, err := fmt.Sscanf(text+"\n", "%f,%f\n", &start.Latitude, &start.Longitude)
	if onEarth := math.Abs(start.Latitude) <= nearThePole && math.Abs(start.Longitude) <= 180; err != nil || !onEarth {
		return nil, errors.New("at is LATITUDE,LONGITUDE in degrees, such as 48.1,11.6")
	}
	return &start, nil
}
