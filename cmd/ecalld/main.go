// Command ecalld is the eCall in-vehicle system's daemon.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
	systemd "github.com/coreos/go-systemd/v22/daemon"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/daemon"
)

type flags struct {
	Config  string           `required:"" placeholder:"FILE" help:"The configuration, in TOML."`
	Check   bool             `help:"Validate the configuration and exit. No device is opened."`
	JSON    bool             `name:"json" help:"With --check, print the verdict as JSON."`
	Version kong.VersionFlag `help:"Print the version."`
}

var program = cli.Program[flags]{
	Name: "ecalld",
	Description: "The eCall in-vehicle system's daemon.\n\nExample:\n\n" +
		"  ecalld --config /etc/ecall/ecall.toml --check\n  ecalld --config /etc/ecall/ecall.toml",
}

func main() {
	// Go would end the process if the reader of its log went away. The signal is
	// caught, since children such as a camera's encoder would inherit Ignore.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	program.Main()
}

func (f *flags) Run(ctx context.Context, streams cli.Streams) error {
	file, err := config.Load(f.Config)
	if err != nil {
		return cli.BadInput(err)
	}
	plan := daemon.NewPlan(file)
	if f.Check {
		return f.check(file, plan, streams)
	}
	if !plan.Runnable() {
		return cli.BadInput(file.Err())
	}
	// Outside systemd there is no interval, and the notices go nowhere.
	interval, _ := systemd.SdWatchdogEnabled(false)
	alive := make(chan struct{}, 1)
	go notify(alive)
	return daemon.Serve(ctx, plan, streams.Err, daemon.Options{
		AliveEvery: interval / 3,
		Alive: func() {
			select {
			case alive <- struct{}{}:
			default:
			}
		},
	})
}

// notify passes on the event loop's signs of life. It has a goroutine of its
// own because a busy systemd can make the sender wait.
func notify(alive <-chan struct{}) {
	notice := systemd.SdNotifyReady
	for range alive {
		if _, err := systemd.SdNotify(false, notice); err == nil {
			notice = systemd.SdNotifyWatchdog
		}
	}
}
