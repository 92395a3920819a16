package probe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

const (
	roleAT  = "at"
	rolePCM = "pcm"
)

const configuration = `mode = "bench" # every trigger is an ordinary call to test_number
test_number = %s
state_dir = "/var/lib/ecall"
control_socket = "/run/ecall/control.sock"

[vehicle] # replace these with the vehicle's own
vin = "WVWZZZ1KZAW000001"
type = "M1"
propulsion = ["diesel"]

[cellular]
port = %q
profile = %q
%s
[audio]
network = %s

[modem]
tables = "bench" # a real PSAP needs the imported tables
`

// Advise completes the report of the module at path with its ports, notes and
// a configuration to start from. A baud of 0 is the default.
func (r *Report) Advise(system System, path string, baud int) error {
	suggested, err := profile.Load(r.Profile)
	if err != nil {
		return err
	}
	r.Ports = system.siblings(path, suggested.Audio.Interface)
	r.addNotes()

	number := `"" # fill in: your bench PSAP's number, with at least 7 digits`
	if r.TestNumber != "" && !r.TestNumber.MayBeEmergency(slices.Concat(r.SIMNumbers, r.NetworkNumbers)) {
		number = fmt.Sprintf("%q # from the SIM", r.TestNumber)
	}
	audio := `"" # fill in: "serial:PATH" for a PCM port, or "alsa:DEVICE" for a PCM or I2S bus`
	if port := r.portFor(rolePCM); port != "" {
		audio = fmt.Sprintf("%q", "serial:"+port)
	}
	var more strings.Builder
	if baud != 0 {
		fmt.Fprintf(&more, "baud = %d\n", baud)
	}
	if r.SIM == ivs.SIMLocked.String() {
		more.WriteString("# pin = \"\" # the SIM is locked\n")
	}
	port := textfile.Printable(cmp.Or(r.portFor(roleAT), path))
	r.Configuration = fmt.Sprintf(configuration, number, port, r.Profile, more.String(), audio)
	return nil
}

func (r *Report) portFor(role string) string {
	if i := slices.IndexFunc(r.Ports, func(p Port) bool { return p.Role == role }); i >= 0 {
		return cmp.Or(r.Ports[i].Stable, r.Ports[i].Device)
	}
	return ""
}

func (r *Report) addNotes() {
	note := func(applies bool, text string) {
		if applies {
			r.Notes = append(r.Notes, text)
		}
	}
	note(!r.CECALL, "The module does not know +CECALL. Unless it takes a flagged dial of its vendor's, which cannot be "+
		"tried without dialling, an eCall will be a plain call to 112 that still sends the MSD.")
	note(r.SIM == ivs.SIMAbsent.String(), "With no SIM, no test call can be made.")
	note(r.SIM == ivs.SIMLocked.String(), "The SIM is locked, so its eCall numbers cannot be read. The probe enters no PIN.")
	note(r.ECallOnly, "The SIM is eCall-only: it does not register at rest, and calls only its own two numbers.")
	note(r.RadioOff, "The radio is off. The daemon will switch it on.")
	note(r.voiceDenied, "The module is registered for LTE data but not for voice. Calls may need VoLTE, or 2G or 3G.")
	note(r.Calls > 0, "A call is in progress.")
}
