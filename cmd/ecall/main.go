// Command ecall is the engineer's tool: it talks to ecalld, reads MSDs and
// recordings, and runs the simulated rig.
package main

import (
	"github.com/alecthomas/kong"

	"github.com/ecall/ecall/internal/cli"
)

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Demo demoCommand `cmd:"" help:"Play a whole eCall on the simulated rig."`

	Trigger triggerCommand `cmd:"" help:"Have the daemon start an eCall or a test call."`
	Cancel  cancelCommand  `cmd:"" help:"Withdraw a manual eCall during T1, or end a call that is no emergency."`
	Dial    dialCommand    `cmd:"" help:"Have the daemon call a number or an emergency service."`
	Status  statusCommand  `cmd:"" help:"Show the daemon's state and self-test."`
	Events  eventsCommand  `cmd:"" help:"Follow what the daemon does."`
	Records recordsCommand `cmd:"" help:"List the recent calls, with the PSAP's confirmations."`
	Text    textCommand    `cmd:"" help:"Chat with the emergency centre in a call over SIP."`
	Send    sendCommand    `cmd:"" help:"Send the emergency centre a file in a call over SIP."`
	Media   mediaCommand   `cmd:"" help:"Allow, deny, add or remove a medium in a call over SIP."`

	MSD   msdCommands   `cmd:"" name:"msd" help:"Read and write Minimum Sets of Data."`
	Modem modemCommands `cmd:"" help:"Make and read in-band modem signals, and manage the modem's tables."`
	Probe probeCommand  `cmd:"" help:"Examine a cellular module without dialling, and print a configuration."`
	Bench benchCommands `cmd:"" help:"Run the simulated rig."`

	Completion completionCommand `cmd:"" help:"Print a script that makes a shell complete these commands."`
}

type benchCommands struct {
	Run      runCommand      `cmd:"" help:"Run scenarios against the simulated rig, in virtual time."`
	Serve    serveCommand    `cmd:"" help:"Run the rig live, with a web console."`
	PSAP     psapCommand     `cmd:"" name:"psap" help:"Run the PSAP alone, for a real unit to call."`
	Campaign campaignCommand `cmd:"" help:"Measure the modem through speech codecs and impaired channels."`
}

func (benchCommands) Help() string { return "Example:\n\n  ecall bench run\n  ecall bench serve" }

var program = cli.Program[commands]{
	Name:        "ecall",
	Description: "The engineer's tool for the eCall in-vehicle system.\n\nExample:\n\n  ecall demo",
}

func main() { program.Main() }
