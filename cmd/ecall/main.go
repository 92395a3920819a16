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

	MSD   msdCommands   `cmd:"" name:"msd" help:"Read and write Minimum Sets of Data."`
	Modem modemCommands `cmd:"" help:"Make and read in-band modem signals, and manage the modem's tables."`
	Probe probeCommand  `cmd:"" help:"Examine a cellular module without dialling, and print a configuration."`
	Bench benchCommands `cmd:"" help:"Run the simulated rig."`
}

type benchCommands struct {
	Run      runCommand      `cmd:"" help:"Run scenarios against the simulated rig, in virtual time."`
	Serve    serveCommand    `cmd:"" help:"Run the rig live, with a web console."`
	PSAP     psapCommand     `cmd:"" name:"psap" help:"Run the PSAP alone, for a real unit to call."`
	Campaign campaignCommand `cmd:"" help:"Measure the modem through speech codecs and impaired channels."`
}

var program = cli.Program[commands]{
	Name:        "ecall",
	Description: "The engineer's tool for the eCall in-vehicle system.\n\nExample:\n\n  ecall demo",
}

func main() { program.Main() }
