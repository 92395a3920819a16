package power

import (
	"errors"
	"path/filepath"
	"time"
)

// Config names the back-up supply and says when it is too weak.
type Config struct {
	// Supply is a name under /sys/class/power_supply, an absolute path, or empty for none.
	Supply string
	// MinCapacity is in per cent. It applies if the supply reports a capacity.
	MinCapacity int
	// MinVoltage is in volts. Zero leaves the voltage unchecked.
	MinVoltage float64
	// Every is the time between readings.
	Every time.Duration

	// Read, if set, stands in for reading an attribute of Supply.
	Read func(attribute string) ([]byte, error)
}

// DefaultConfig has no Supply.
func DefaultConfig() Config { return Config{MinCapacity: 30, Every: 30 * time.Second} }

const maxVoltage = 100

// Validate names the first setting that cannot work.
func (c Config) Validate() error {
	switch voltageIsSane := c.MinVoltage >= 0 && c.MinVoltage <= maxVoltage; {
	case c.MinCapacity < 0 || c.MinCapacity > 100:
		return errors.New("min_capacity: must be from 0 to 100 per cent")
	case !voltageIsSane:
		return errors.New("min_voltage: must be from 0 to 100 volts")
	case c.Every < time.Second:
		return errors.New("every: must be at least 1s")
	}
	return nil
}

func (c Config) directory() string {
	if filepath.IsAbs(c.Supply) {
		return c.Supply
	}
	return filepath.Join("/sys/class/power_supply", c.Supply)
}
