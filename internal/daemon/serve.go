package daemon

import (
	"context"
	"errors"
	"io"
	"sync"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/version"
)

// Serve is all of ecalld: a daemon with its log and its control socket, until
// ctx ends. It fails only if the plan cannot run, or another daemon is running.
func Serve(ctx context.Context, plan *Plan, logTo io.Writer, options Options) error {
	if !plan.Runnable() {
		return plan.file.Err()
	}
	listener, err := control.Listen(plan.socket)
	if errors.Is(err, control.ErrInUse) {
		return err
	}
	log, flush := plan.newLog(logTo)
	defer flush()
	options.Log = log
	log.Info("starting", "version", version.String(), "mode", plan.file.Mode, "config_hash", plan.file.Hash, "tables", plan.TablesOrigin())

	d := New(plan, options)
	d.health(partControl)(err) // the airbag and the button work without it
	var clients sync.WaitGroup
	if err == nil {
		clients.Go(func() { control.Serve(ctx, listener, d) })
	}
	d.Run(ctx)
	clients.Wait()
	log.Info("stopped")
	return nil
}
