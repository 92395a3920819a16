package config

// GNSS is the satellite receiver.
type GNSS struct {
	Source   string   `toml:"source"`
	Baud     *int     `toml:"baud"`
	Silence  Duration `toml:"silence"`
	MaxAge   Duration `toml:"max_age"`
	MaxError *float64 `toml:"max_error"`
	MinSpeed *float64 `toml:"min_speed"`
	Spacing  *float64 `toml:"spacing"`
}

// GPIO is the wiring.
type GPIO struct {
	Airbag     *Airbag   `toml:"airbag"`
	Button     *Button   `toml:"button"`
	Ignition   *Ignition `toml:"ignition"`
	StatusLamp *Line     `toml:"status_lamp"`
	FaultLamp  *Line     `toml:"fault_lamp"`
}

// Line is one pin.
type Line struct {
	Chip      string `toml:"chip"`
	Offset    *int   `toml:"offset"`
	ActiveLow bool   `toml:"active_low"`
	Bias      string `toml:"bias"`
}

// Airbag is the crash line.
type Airbag struct {
	Line
	Mode          string   `toml:"mode"`
	Confirm       Duration `toml:"confirm"`
	Deployed      Rates    `toml:"deployed"`
	Heartbeat     Rates    `toml:"heartbeat"`
	Rearm         Duration `toml:"rearm"`
	RestartWindow Duration `toml:"restart_window"`
	NeedKnownAge  bool     `toml:"need_known_age"`
}

// Rates is a range of pulse rates.
type Rates struct {
	MinHz float64 `toml:"min_hz"`
	MaxHz float64 `toml:"max_hz"`
}

// Button is the red button.
type Button struct {
	Line
	Debounce Duration `toml:"debounce"`
	Hold     Duration `toml:"hold"`
	Stuck    Duration `toml:"stuck"`
}

// Ignition is the ignition line.
type Ignition struct {
	Line
	Debounce Duration `toml:"debounce"`
}

// CAN is the vehicle bus.
type CAN struct {
	Interface    string   `toml:"interface"`
	MaxAge       Duration `toml:"max_age"`
	Silence      Duration `toml:"silence"`
	Rearm        Duration `toml:"rearm"`
	CrashIsEvent bool     `toml:"crash_is_event"`

	Occupants *Signal `toml:"occupants"`
	DeltaVX   *Signal `toml:"delta_v_x"`
	DeltaVY   *Signal `toml:"delta_v_y"`
	Impact    *Signal `toml:"impact"`
	Rollover  *Signal `toml:"rollover"`
	Ignition  *Signal `toml:"ignition"`
	Crash     *Signal `toml:"crash"`
}

// Signal is a field of a CAN frame.
type Signal struct {
	ID       *uint32           `toml:"id"`
	Extended bool              `toml:"extended"`
	Start    *int              `toml:"start"`
	Length   int               `toml:"length"`
	Order    string            `toml:"order"`
	Signed   bool              `toml:"signed"`
	Scale    float64           `toml:"scale"`
	Offset   float64           `toml:"offset"`
	Values   map[string]string `toml:"values"`
}

// Power is the back-up supply.
type Power struct {
	Supply      string   `toml:"supply"`
	MinCapacity *int     `toml:"min_capacity"`
	MinVoltage  *float64 `toml:"min_voltage"`
	Every       Duration `toml:"every"`
}
