package power

import (
	"context"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDirectories(t *testing.T) {
	for _, c := range []struct {
		files      attributes
		minVoltage float64
		fault      string
	}{
		{attributes{"present": "1", "online": "0", "health": "Good", "capacity": "30"}, 0, ""},
		{attributes{"voltage_now": "3600000"}, 3.6, ""},
		{attributes{"online": "1"}, 0, ""},
		{attributes{}, 0, "there is no back-up supply at"},
		{attributes{"online": "0"}, 0, "not connected"},
		{attributes{"present": "0", "capacity": "100"}, 0, "not connected"},
		{attributes{"health": "Dead"}, 0, `health is "Dead"`},
		{attributes{"capacity": "29"}, 0, "less than 30%"},
		{attributes{"capacity": "full"}, 0, "not a number"},
		{attributes{"capacity_level": "Critical"}, 0, "charge is critical"},
		{attributes{"voltage_now": "3599000"}, 3.6, "below 3.6 V"},
		{attributes{"capacity": "100"}, 3.6, "no voltage"},
	} {
		config := DefaultConfig()
		config.Supply, config.MinVoltage = t.TempDir(), c.minVoltage
		for name, value := range c.files {
			require.NoError(t, os.WriteFile(filepath.Join(config.Supply, name), []byte(value+"\n"), 0o600))
		}
		if err := New(config, nil).check(); c.fault == "" {
			assert.NoError(t, err, c.files)
		} else {
			assert.ErrorContains(t, err, c.fault)
		}
	}
}

func TestGaugeThatDoesNotAnswer(t *testing.T) {
	config := DefaultConfig()
	config.Read = func(string) ([]byte, error) { return nil, syscall.EIO }
	assert.ErrorIs(t, New(config, nil).check(), syscall.EIO)
}

func TestFaultIsRaisedAndCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		battery, config := NewFake(), DefaultConfig()
		config.Read = battery.Read
		time.AfterFunc(10*time.Minute, func() { battery.Set("capacity", "10") })
		time.AfterFunc(20*time.Minute, func() { battery.Set("capacity", "90") })
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		var healthy []bool
		New(config, func(err error) { healthy = append(healthy, err == nil) }).Run(ctx)
		assert.Equal(t, []bool{true, false, true}, healthy)
	})
}

func TestValidateNamesTheSetting(t *testing.T) {
	require.NoError(t, DefaultConfig().Validate())
	assert.ErrorContains(t, Config{MinCapacity: 101}.Validate(), "min_capacity:")
	assert.ErrorContains(t, Config{MinVoltage: 3600}.Validate(), "min_voltage:")
	assert.ErrorContains(t, Config{}.Validate(), "every:")
	assert.Equal(t, "/sys/class/power_supply/backup", Config{Supply: "backup"}.directory())
}
