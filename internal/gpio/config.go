package gpio

import "time"

// Config describes the wiring. Any line may be left out.
type Config struct {
	Airbag     AirbagConfig
	Button     ButtonConfig
	Ignition   IgnitionConfig
	StatusLamp Line
	FaultLamp  Line

	// Device, if set, stands in for the kernel's GPIO chips.
	Device Device
}

// Line is one pin. Without a Chip, it is not fitted.
type Line struct {
	// Chip is a name such as "gpiochip0", or a path.
	Chip      string
	Offset    int
	ActiveLow bool
	Bias      Bias
}

func (l Line) fitted() bool { return l.Chip != "" }

// Bias is the resistor that the chip connects to an input.
type Bias string

// The biases. The zero value leaves the pin as the device tree set it.
const (
	BiasNone Bias = "none"
	PullUp   Bias = "pull-up"
	PullDown Bias = "pull-down"
)

// AirbagMode is the way in which the airbag unit signals a deployment.
type AirbagMode string

// The modes.
const (
	Level AirbagMode = "level"
	Pulse AirbagMode = "pulse"
)

// Rates is a range of pulse rates, ends included.
type Rates struct{ MinHz, MaxHz float64 }

func (r Rates) contain(period time.Duration) bool {
	hz := float64(time.Second) / float64(period)
	return r.MinHz <= hz && hz <= r.MaxHz
}

// AirbagConfig describes the crash line.
type AirbagConfig struct {
	Line
	Mode AirbagMode
	// Confirm is how long the level or the rate must last. Less is a glitch.
	Confirm time.Duration
	// Deployed is the rate that means a deployment, in Pulse mode.
	Deployed Rates
	// Heartbeat, if set, is the rate of a healthy unit in Pulse mode.
	Heartbeat Rates
	// Rearm is how long a line that has signalled must rest before it counts again.
	Rearm time.Duration
	// RestartWindow is the longest gap in watching the line across which a
	// deployment still counts as new. With zero, none does.
	RestartWindow time.Duration
	// NeedKnownAge refuses a Memory whose age cannot be told, as after a power
	// cut on a unit without a clock.
	NeedKnownAge bool
}

// ButtonConfig describes the red button.
type ButtonConfig struct {
	Line
	Debounce time.Duration
	// Hold is how long a press must last to ask for a call.
	Hold time.Duration
	// Stuck is how long a press must last to be a fault.
	Stuck time.Duration
}

// IgnitionConfig describes the line that is active while the ignition is on.
type IgnitionConfig struct {
	Line
	Debounce time.Duration
}

// DefaultConfig returns the usual times, with no line fitted.
func DefaultConfig() Config {
	return Config{
		Airbag: AirbagConfig{
			Mode: Level, Confirm: 50 * time.Millisecond, Rearm: 5 * time.Second, RestartWindow: 10 * time.Minute,
		},
		Button:   ButtonConfig{Debounce: 30 * time.Millisecond, Hold: time.Second, Stuck: 30 * time.Second},
		Ignition: IgnitionConfig{Debounce: 200 * time.Millisecond},
	}
}
