package gpio

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestValidateNamesTheSetting(t *testing.T) {
	pulses := func(deployed, heartbeat Rates) func(*Config) {
		return func(c *Config) { c.Airbag.Mode, c.Airbag.Deployed, c.Airbag.Heartbeat = Pulse, deployed, heartbeat }
	}
	for want, change := range map[string]func(*Config){
		"airbag.chip:":               func(c *Config) { c.Airbag.Chip = "" },
		"airbag.offset:":             func(c *Config) { c.Airbag.Offset = -1 },
		"airbag.mode: \"edge\"":      func(c *Config) { c.Airbag.Mode = "edge" },
		"airbag.mode: pulse rates":   func(c *Config) { c.Airbag.Deployed = Rates{1, 2} },
		"airbag.confirm:":            func(c *Config) { c.Airbag.Confirm = 0 },
		"airbag.rearm:":              func(c *Config) { c.Airbag.Rearm = -1 },
		"airbag.restart_window:":     func(c *Config) { c.Airbag.RestartWindow = ms },
		"airbag.deployed:":           pulses(Rates{math.NaN(), 300}, Rates{}),
		"airbag.heartbeat: needs":    pulses(Rates{200, 300}, Rates{12, 8}),
		"airbag.heartbeat: overlaps": pulses(Rates{200, 300}, Rates{8, 200}),
		"button.bias:":               func(c *Config) { c.Button.Bias = "up" },
		"button.debounce:":           func(c *Config) { c.Button.Debounce = 0 },
		"button.hold:":               func(c *Config) { c.Button.Hold = -1 },
		"button.stuck:":              func(c *Config) { c.Button.Stuck = c.Button.Hold },
		"ignition.debounce:":         func(c *Config) { c.Ignition.Debounce = 0 },
		"fault_lamp.offset: airbag":  func(c *Config) { c.FaultLamp = Line{Chip: "/dev/gpiochip0", Offset: 1} },
	} {
		config := wired()
		change(&config)
		assert.ErrorContains(t, config.Validate(), want)
	}
}
