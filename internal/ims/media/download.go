package media

import (
	"cmp"
	"sync/atomic"

	"github.com/ecall/ecall/internal/ims/msrp"
	"github.com/ecall/ecall/internal/textfile"
)

const defaultMaxFileSize = 32 << 20

func (s *Session) maxFileSize() int64 { return cmp.Or(s.config.MaxFileSize, defaultMaxFileSize) }

func (f *fileStream) receive(theirs line) error {
	var size int64
	var whole atomic.Bool
	report := f.progress(Receive)
	download := &msrp.Download{
		Folder: f.s.config.Folder, File: f.file, MaxSize: f.s.maxFileSize(),
		OnProgress: func(received int64) {
			size = received
			report(received)
		},
		OnDone: func(path string, err error) {
			whole.Store(err == nil)
			received := FileReceived{Name: shownName(f.file), Type: textfile.Printable(f.file.Type), Path: path, Size: size}
			f.s.post(f.sl, func() {
				if err != nil {
					f.s.fail(f.sl, err)
				} else {
					f.complete(received)
				}
			})
		},
	}
	return f.start(theirs, msrp.Config{Download: download}, func(session *msrp.Session) error {
		select {
		case <-session.Done():
		case <-f.ctx.Done():
			if whole.Load() {
				linger(session.Done()) // the last confirmation has yet to leave
			}
		}
		return nil // OnDone has the reason
	})
}
