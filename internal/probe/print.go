package probe

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

// String gives the findings as comments above the configuration, so that the
// whole can be saved as a file.
func (r Report) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(name, value string) {
		fmt.Fprintf(table, "# %s\t%s\n", name, textfile.Printable(cmp.Or(value, "none")))
	}
	row("Module", cmp.Or(r.Identity.String(), unknown))
	row("Likely profile", r.Profile)
	row("+CECALL", map[bool]string{true: "known", false: "not known"}[r.CECALL])
	row("SIM", r.SIM+map[bool]string{true: ", eCall-only"}[r.ECallOnly])
	row("Test number", string(r.TestNumber))
	row("Reconfiguration number", string(r.ReconfigurationNumber))
	row("SIM's emergency numbers", describe(r.SIMNumbers))
	row("Network's emergency numbers", describe(r.NetworkNumbers))
	row("Voice", r.Voice)
	row("LTE data", r.Data)
	row("Operator", r.Operator)
	row("Signal", map[bool]string{true: fmt.Sprintf("%d dBm", r.Signal)}[r.Signal != 0])
	for _, port := range r.Ports {
		row("Port", port.String())
	}
	_ = table.Flush() // a Builder takes everything
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "#\n# %s\n", strings.ReplaceAll(textfile.Printable(note), ". ", ".\n# "))
	}
	return text.String() + "\n" + r.Configuration
}

func (p Port) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%s, USB %s interface %d, %s", p.Device, p.USB, p.Interface, p.Role), ", ")
}

func describe(numbers []ivs.EmergencyNumber) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		if texts[i] = string(number.Number); number.Services != 0 {
			texts[i] += " (" + number.Services.String() + ")"
		}
	}
	return strings.Join(texts, ", ")
}
