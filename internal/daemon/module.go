package daemon

import (
	"cmp"
	"errors"
	"io"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/serial"
)

func (d *Daemon) newCellular() bearer {
	config, file := *d.plan.cellular, d.plan.file
	if config.Open = d.options.Devices.AT; config.Open == nil {
		port := file.Path(file.Cellular.Port, "")
		config.Open = func() (io.ReadWriteCloser, error) { return serial.OpenLine(port, file.Cellular.Baud) }
	}
	config.Emit, config.Logger = d.emit, d.log
	config.Health = func(health cellular.Health) { d.inbox.post(func() { d.checkModule(health) }) }
	if file.Cellular.Trace {
		config.Trace = func(direction at.Direction, line string) { d.log.Info("at", "direction", direction, "line", line) }
	}
	return cellular.New(config)
}

func (d *Daemon) checkModule(health cellular.Health) {
	d.module = moduleView{identity: health.Identity.String(), signal: health.Signal}
	for _, network := range health.Networks {
		d.module.networks = append(d.module.networks, string(network))
	}
	var err error
	if problem := cmp.Or(health.Problem, health.RadioProblem, health.PINProblem, health.AudioProblem, health.ModemProblem); problem != "" {
		err = errors.New(problem)
	}
	d.setFault(partModule, err)
}

// moduleView is what the status shows of the module.
type moduleView struct {
	identity string
	signal   int
	networks []string
}
