// Package profile holds what differs between cellular modules, as data.
package profile

// Profile is one module family's dialect. Get one from [Load].
type Profile struct {
	// Format is the version of the file format.
	Format version `toml:"format"`
	Name   string  `toml:"name"`
	// Base is the built-in profile that supplies the keys a file leaves out.
	Base base `toml:"base"`
	// Makers are looked for in the module's name, to suggest this profile.
	Makers []string `toml:"makers"`
	// Init follows the standard commands at every start. Refusals are logged.
	Init []Step `toml:"init"`
	// HangUp is tried in turn until the call is gone.
	HangUp []Step `toml:"hang_up"`
	// Scan is true if any character aborts the module's network scan.
	Scan bool `toml:"scan"`

	Dial   Dial   `toml:"dial"`
	Audio  Audio  `toml:"audio"`
	Events Events `toml:"events"`
	Modem  Modem  `toml:"modem"`
}

// Dial holds the commands that place calls without a number. Each list is
// tried in turn until the module accepts one.
type Dial struct {
	// Timeout is how long a dial may go without a result.
	Timeout         Duration   `toml:"timeout"`
	Manual          []DialStep `toml:"manual"`
	Automatic       []DialStep `toml:"automatic"`
	Category        []DialStep `toml:"category"`
	Test            []DialStep `toml:"test"`
	Reconfiguration []DialStep `toml:"reconfiguration"`
}

// Audio holds the commands that route call audio to the host.
type Audio struct {
	Rate Rate `toml:"rate"`
	// Interface is the USB interface that carries PCM, or 0 if none does.
	Interface uint8 `toml:"usb_interface"`
	// Early is true if Off and On go before the dial or answer, and false if On
	// goes once the call is connected.
	Early bool   `toml:"early"`
	On    []Step `toml:"on"`
	Off   []Step `toml:"off"`
	// Query is answered by an IsOn line if the audio is on already.
	Query []Step  `toml:"query"`
	IsOn  Matches `toml:"is_on"`
}

// Events holds the vendor's unsolicited lines.
type Events struct {
	// Call lines are a reason to list the calls; so are Connected and Ended.
	Call      Matches `toml:"call"`
	Connected Matches `toml:"connected"`
	Ended     Matches `toml:"ended"`
	Card      Matches `toml:"card"`
	Restarted Matches `toml:"restarted"`
}

// Modem holds the commands and lines of the module's own in-band modem.
type Modem struct {
	Enable  []Step `toml:"enable"`
	Disable []Step `toml:"disable"`
	// Load hands over the MSD before a dial; Reload before an answer and in a
	// call. Load serves for both if Reload is empty.
	Load   []Step `toml:"load"`
	Reload []Step `toml:"reload"`
	// Push starts the initiation signal once an outgoing call is answered.
	Push []Step `toml:"push"`
	Stop []Step `toml:"stop"`

	Requested    Matches `toml:"requested"`
	Received     Matches `toml:"received"`
	Acknowledged Matches `toml:"acknowledged"`
	Failed       Matches `toml:"failed"`
}

// Usable reports whether an MSD can be handed to the module.
func (m Modem) Usable() bool { return len(m.Load) > 0 }
