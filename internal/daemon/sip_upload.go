//go:build !nosip

package daemon

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/media"
)

// upload is the one file that a client is sending.
type upload struct {
	name  string
	sent  atomic.Int64
	moved chan struct{}
	done  chan error
}

func (b *sipBearer) sendFile(ctx context.Context, file control.File, content io.Reader, progress func(int64)) error {
	u := &upload{name: file.Name, moved: make(chan struct{}, 1), done: make(chan error, 1)}
	if !b.upload.CompareAndSwap(nil, u) {
		return errors.New("another file is being sent")
	}
	defer b.upload.Store(nil)

	// The pipe lets the call's end wake a read that a slow client is holding up.
	source, sink := io.Pipe()
	defer source.Close()
	if err := b.Media().SendFile(media.Upload{Name: file.Name, Type: file.Type, Size: file.Size, Content: source}); err != nil {
		return err
	}
	go func() {
		_, err := io.Copy(sink, content)
		sink.CloseWithError(err)
	}()
	for {
		select {
		case <-u.moved:
			progress(u.sent.Load())
		case err := <-u.done:
			return err
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// followUpload runs on the bearer's goroutine, so it must not wait.
func (b *sipBearer) followUpload(news media.Event) {
	u := b.upload.Load()
	if u == nil {
		return
	}
	switch e := news.(type) {
	case media.FileProgress:
		if e.Direction == media.Send {
			u.sent.Store(e.Done)
			offer(u.moved, struct{}{})
		}
	case media.FileSent:
		offer(u.done, nil)
	case media.Failed:
		if e.Medium == media.File && e.Name == u.name {
			offer(u.done, e.Err)
		}
	}
}
