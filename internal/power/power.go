// Package power watches the back-up supply through Linux's power_supply class.
package power

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/internal/textfile"
)

const maxAttribute = 4096

// Monitor reads the supply at intervals.
type Monitor struct {
	config Config
	health edge.Health
}

// New reads nothing until Run. health gets an error while the supply could not be
// relied on for a call, and nil when it could.
func New(config Config, health func(error)) *Monitor {
	if config.Read == nil && config.Supply != "" {
		config.Read = func(attribute string) ([]byte, error) {
			return textfile.ReadBytes(filepath.Join(config.directory(), attribute), maxAttribute)
		}
	}
	return &Monitor{config, edge.Health{Notify: health}}
}

// Run reads the supply now and at intervals until ctx ends. It returns at once if there is none.
func (m *Monitor) Run(ctx context.Context) {
	for m.config.Read != nil {
		m.health.Report(m.check())
		select {
		case <-time.After(m.config.Every):
		case <-ctx.Done():
			return
		}
	}
}

// attributes holds those that the driver offers; which they are varies widely.
type attributes map[string]string

func (m *Monitor) check() error {
	found, failure := attributes{}, error(nil)
	for _, name := range []string{"present", "online", "health", "capacity", "capacity_level", "voltage_now"} {
		switch text, err := m.config.Read(name); {
		case err == nil:
			found[name] = textfile.Printable(strings.TrimSpace(string(text)))
		case !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENODATA):
			failure = err
		}
	}
	switch {
	case found["present"] == "0", len(found) == 1 && found["online"] == "0":
		// On a battery, online may only say whether it is in use.
		return errors.New("the back-up supply is not connected")
	case failure != nil:
		return fmt.Errorf("cannot read the back-up supply: %w", failure)
	case len(found) == 0:
		return fmt.Errorf("there is no back-up supply at %s", m.config.directory())
	}
	return m.judge(found)
}

// usable holds the values of "health" with which a battery still delivers.
var usable = map[string]bool{"": true, "Good": true, "Unknown": true, "Warm": true, "Cool": true, "Calibration required": true}

func (m *Monitor) judge(found attributes) error {
	capacity, capacityErr := strconv.Atoi(found["capacity"])
	microvolts, voltageErr := strconv.Atoi(found["voltage_now"])
	switch level := found["capacity_level"]; {
	case !usable[found["health"]]:
		return fmt.Errorf("the back-up supply's health is %q", found["health"])
	case found["capacity"] != "" && capacityErr != nil:
		return fmt.Errorf("the back-up supply's capacity is %q, which is not a number", found["capacity"])
	case capacityErr == nil && capacity < m.config.MinCapacity:
		return fmt.Errorf("the back-up supply is charged to less than %d%%", m.config.MinCapacity)
	case capacityErr != nil && (level == "Low" || level == "Critical"):
		return fmt.Errorf("the back-up supply's charge is %s", strings.ToLower(level))
	case m.config.MinVoltage > 0 && voltageErr != nil:
		return errors.New("the back-up supply reports no voltage")
	case m.config.MinVoltage > 0 && float64(microvolts)/1e6 < m.config.MinVoltage:
		return fmt.Errorf("the back-up supply is below %v V", m.config.MinVoltage)
	}
	return nil
}
