package control

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

// Part is something that the self-test watches.
type Part string

// Check is the self-test's present verdict on one part.
type Check struct {
	Part Part `json:"part"`
	// Fault is empty while the part is sound.
	Fault string `json:"fault,omitzero"`
}

// Status is a view of the daemon. It holds no position, VIN or MSD.
type Status struct {
	Version    string `json:"version"`
	ConfigHash string `json:"config_hash"`
	Mode       string `json:"mode"`
	Tables     string `json:"tables"`
	// Ready is true if some bearer can take a dial.
	Ready bool      `json:"ready"`
	State ivs.State `json:"state"`
	// Kind and Bearer describe the incident and the call in progress.
	Kind   ivs.Kind    `json:"kind,omitzero"`
	Bearer *ivs.Bearer `json:"bearer,omitzero"`
	// Timers gives the seconds left on each running timer.
	Timers           map[string]float64     `json:"timers"`
	Media            map[Medium]MediumState `json:"media,omitzero"`
	NoMedia          bool                   `json:"no_media,omitzero"` // the PSAP accepted none
	Module           string                 `json:"module,omitzero"`
	SignalDBm        int                    `json:"signal_dbm,omitzero"`
	Networks         []string               `json:"networks,omitzero"` // the serving one, or those in reach
	SIM              string                 `json:"sim"`
	Registered       bool                   `json:"registered"`
	Country          uint16                 `json:"country,omitzero"`
	ECallOnly        bool                   `json:"ecall_only"`
	EmergencyNumbers []ivs.EmergencyNumber  `json:"emergency_numbers"`
	PositionKnown    bool                   `json:"position_known"`
	PositionTrusted  bool                   `json:"position_trusted"`
	SelfTest         []Check                `json:"self_test"`
}

// Fault returns what is wrong with a part, or nothing.
func (s Status) Fault(part Part) string {
	for _, check := range s.SelfTest {
		if check.Part == part {
			return check.Fault
		}
	}
	return ""
}

// String lays the status out for a terminal.
func (s Status) String() string {
	var out strings.Builder
	row := func(label, value string) {
		if value != "" {
			fmt.Fprintf(&out, "%-19s%s\n", label, textfile.Printable(value))
		}
	}
	row("State", s.describeState())
	row("Timers", joined(s.Timers, func(left float64) string {
		return time.Duration(left * float64(time.Second)).Round(time.Second).String()
	}))
	row("Media", joined(s.Media, func(state MediumState) string { return string(state) }))
	if s.NoMedia {
		row("Media", "FAILED: the PSAP accepted none")
	}
	row("Mode", s.Mode)
	row("Modem tables", s.Tables)
	row("Module", s.Module)
	row("SIM", s.SIM)
	row("Network", s.describeNetwork())
	row("Emergency numbers", s.describeNumbers())
	row("Position", s.describePosition())
	row("Software", fmt.Sprintf("%s, configuration %s", s.Version, s.ConfigHash))
	out.WriteString("Self-test\n")
	for _, check := range s.SelfTest {
		if check.Fault == "" {
			row("  "+string(check.Part), "ok")
		} else {
			row("  "+string(check.Part), "FAULT: "+check.Fault)
		}
	}
	return out.String()
}

func joined[K ~string, V any](values map[K]V, describe func(V) string) string {
	var parts []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		parts = append(parts, fmt.Sprintf("%s %s", key, describe(values[key])))
	}
	return strings.Join(parts, ", ")
}

func (s Status) describeState() string {
	switch {
	case s.Bearer != nil:
		return fmt.Sprintf("%s (%s call over %s)", s.State, s.Kind, s.Bearer)
	case s.Kind != 0:
		return fmt.Sprintf("%s (%s call)", s.State, s.Kind)
	case s.Ready:
		return fmt.Sprintf("%s, ready to call", s.State)
	default:
		return fmt.Sprintf("%s, NOT ready to call", s.State)
	}
}

func (s Status) describeNetwork() string {
	text := "not registered"
	if s.Registered {
		text = "registered"
	}
	if s.Country != 0 {
		text += fmt.Sprintf(", country code %03d", s.Country)
	}
	if len(s.Networks) > 0 {
		text += ", networks " + strings.Join(s.Networks, " ")
	}
	if s.SignalDBm != 0 {
		text += fmt.Sprintf(", %d dBm", s.SignalDBm)
	}
	if s.ECallOnly {
		text += ", eCall-only"
	}
	return text
}

func (s Status) describeNumbers() string {
	numbers := make([]string, len(s.EmergencyNumbers))
	for i, entry := range s.EmergencyNumbers {
		numbers[i] = string(entry.Number)
		if services := entry.Services.String(); services != "" {
			numbers[i] += " (" + services + ")"
		}
	}
	return strings.Join(numbers, ", ")
}

func (s Status) describePosition() string {
	switch {
	case s.PositionTrusted:
		return "trusted"
	case s.PositionKnown:
		return "known, not trusted"
	default:
		return "unknown"
	}
}
