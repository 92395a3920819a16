package gnss

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/serial"
)

// Config says where positions come from and how they are judged.
type Config struct {
	// Source is "serial:PATH", "gpsd:HOST:PORT", or empty for no receiver.
	Source string
	// Baud is the rate of a serial source.
	Baud int
	// Silence is how long a receiver may say nothing valid before it is a fault.
	Silence time.Duration
	// MaxAge is the age beyond which a fix is not trusted.
	MaxAge time.Duration
	// MaxError is the radius in metres within which a trusted position is 95% sure to lie.
	MaxError float64
	// MinSpeed is the speed in metres a second below which the direction is held.
	MinSpeed float64
	// Spacing is the distance in metres that is aimed at between recent locations.
	Spacing float64

	// Open, if set, stands in for the port or socket that Source names.
	Open func(context.Context) (io.ReadWriteCloser, error)
	// SystemClock, if set, stands in for the wall clock. It must not block.
	SystemClock func() time.Time
}

// DefaultConfig has no Source. Its MaxError is that of EN 15722.
func DefaultConfig() Config {
	return Config{Baud: 9600, Silence: 5 * time.Second, MaxAge: 10 * time.Second, MaxError: 150, MinSpeed: 1.5, Spacing: 30}
}

// maxSpacing keeps a recent location within a delta's reach up to 80 degrees of latitude.
const maxSpacing = 250

// Validate names the first setting that cannot work.
func (c Config) Validate() error {
	if _, err := c.source(); err != nil {
		return err
	}
	switch {
	case c.Baud <= 0:
		return errors.New("baud: must be more than zero")
	case c.Silence < 2*time.Second:
		return errors.New("silence: must be at least 2s")
	case c.MaxAge < time.Second:
		return errors.New("max_age: must be at least 1s")
	case !within(c.MaxError, 1, 150):
		return errors.New("max_error: must be from 1 to 150 metres")
	case !within(c.MinSpeed, 0, 10):
		return errors.New("min_speed: must be from 0 to 10 metres a second")
	case !within(c.Spacing, 5, maxSpacing):
		return fmt.Errorf("spacing: must be from 5 to %d metres", maxSpacing)
	}
	return nil
}

// within is false for NaN.
func within(value, low, high float64) bool { return low <= value && value <= high }

// source is a way to reach a receiver, and its protocol.
type source struct {
	open     func(context.Context) (io.ReadWriteCloser, error)
	greeting string
	maxLine  int
	parse    func(line []byte) (report, bool)
}

func (c Config) source() (source, error) {
	s := source{maxLine: maxSentence, parse: parseNMEA}
	switch kind, address, _ := strings.Cut(c.Source, ":"); {
	case c.Source == "":
	case strings.EqualFold(kind, "serial") && address != "":
		s.open = func(context.Context) (io.ReadWriteCloser, error) { return serial.OpenLine(address, c.Baud) }
	case strings.EqualFold(kind, "gpsd") && isHostAndPort(address):
		s = source{greeting: gpsdWatch, maxLine: maxGPSDLine, parse: parseGPSD}
		s.open = func(ctx context.Context) (io.ReadWriteCloser, error) {
			return (&net.Dialer{Timeout: c.Silence}).DialContext(ctx, "tcp", address)
		}
	default:
		return source{}, fmt.Errorf("source: %q is not \"serial:PATH\" or \"gpsd:HOST:PORT\"", c.Source)
	}
	if c.Open != nil {
		s.open = c.Open
	}
	return s, nil
}

func isHostAndPort(address string) bool {
	host, digits, _ := net.SplitHostPort(address)
	port, err := strconv.ParseUint(digits, 10, 16)
	return err == nil && host != "" && port != 0
}
