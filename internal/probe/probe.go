// Package probe examines a cellular module with queries alone.
package probe

import (
	"context"
	"errors"
	"io"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/ivs"
)

const unknown = "unknown"

// Report is what a probe found.
type Report struct {
	Identity reply.Identity `json:"identity"`
	Profile  string         `json:"profile"`
	// CECALL is true if the module knows the standard's eCall command.
	CECALL bool `json:"cecall"`

	SIM                   string                `json:"sim"`
	ECallOnly             bool                  `json:"ecall_only"`
	TestNumber            ivs.Number            `json:"test_number,omitempty"`
	ReconfigurationNumber ivs.Number            `json:"reconfiguration_number,omitempty"`
	SIMNumbers            []ivs.EmergencyNumber `json:"sim_emergency_numbers,omitempty"`

	RadioOff       bool                  `json:"radio_off"`
	Voice          string                `json:"voice_registration"`
	Data           string                `json:"lte_registration"`
	Operator       string                `json:"operator,omitempty"`
	Signal         int                   `json:"signal_dbm,omitempty"`
	NetworkNumbers []ivs.EmergencyNumber `json:"network_emergency_numbers,omitempty"`
	Calls          int                   `json:"calls"`

	Ports         []Port   `json:"ports,omitempty"`
	Notes         []string `json:"notes,omitempty"`
	Configuration string   `json:"configuration"`

	voiceDenied bool // while data is not
}

// Examine asks the module on port about itself, and closes the port. The one
// setting that it changes is how errors are reported.
func Examine(ctx context.Context, port io.ReadWriteCloser, trace at.Trace) (Report, error) {
	conn := at.New(port, at.Options{Trace: trace})
	defer conn.Close()
	var broken error
	ask := reply.Ask(func(command at.Command) (lines []string, err error) {
		if broken != nil {
			return nil, broken
		}
		if lines, err = conn.Exec(ctx, command); errors.Is(err, at.ErrTimeout) {
			lines, err = conn.Exec(ctx, command)
		}
		if err != nil && at.Result(err) == "" && !errors.Is(err, at.ErrTimeout) {
			broken = err
		}
		return lines, err
	})

	// A query that is refused leaves its part of the report unknown.
	var r Report
	_, _ = ask(at.Command{Text: "AT+CMEE=1"})
	r.Identity, _ = reply.ReadIdentity(ask)
	r.Profile = profile.Suggest(r.Identity.String())
	_, err := ask.Line("AT+CECALL=?", "+CECALL:")
	r.CECALL = err == nil
	r.readCard(ask)
	r.readNetwork(ask)
	return r, broken
}

func (r *Report) readCard(ask reply.Ask) {
	state, _, _ := sim.State(ask)
	card, err := sim.Read(ask, state)
	if err != nil {
		r.Notes = append(r.Notes, "The SIM's files could not all be read: "+err.Error()+".")
	}
	r.SIM, r.ECallOnly, r.SIMNumbers = state.String(), card.ECallOnly, card.EmergencyNumbers
	r.TestNumber, r.ReconfigurationNumber = card.TestNumber, card.ReconfigurationNumber
}

func (r *Report) readNetwork(ask reply.Ask) {
	line, _ := ask.Line("AT+CFUN?", "+CFUN:")
	r.RadioOff, _ = reply.RadioOff(line)

	var voice, data bool
	r.Voice, voice = registration(ask, "+CREG")
	r.Data, data = registration(ask, "+CEREG")
	r.voiceDenied = data && !voice

	line, _ = ask.Line("AT+COPS?", "+COPS:")
	r.Operator = at.Split(line).Text(2)
	line, _ = ask.Line("AT+CSQ", "+CSQ:")
	r.Signal = reply.Signal(line)

	lines, _ := ask(at.Command{Text: "AT+CEN?", Reply: at.Prefix("+CEN")})
	r.NetworkNumbers = reply.NetworkNumbers(lines).Numbers
	lines, _ = ask(at.Command{Text: "AT+CLCC", Reply: at.Prefix("+CLCC:")})
	calls, _ := reply.Calls(lines)
	r.Calls = len(calls)
}

func registration(ask reply.Ask, name string) (status string, registered bool) {
	found, err := ask.Registration(name)
	if err != nil {
		return unknown, false
	}
	return found.Status.String(), found.Status.Registered()
}
