package edge

import (
	"context"
	"io"
)

// CloseWhenDone closes device when ctx ends, which wakes its reader. The
// function that it returns closes it sooner, and waits until it is closed.
func CloseWhenDone(ctx context.Context, device io.Closer) func() {
	ctx, cancel := context.WithCancel(ctx)
	closed := make(chan struct{})
	context.AfterFunc(ctx, func() {
		_ = device.Close()
		close(closed)
	})
	return func() {
		cancel()
		<-closed
	}
}
