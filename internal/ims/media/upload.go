package media

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/ecall/ecall/internal/ims/msrp"
)

// Upload is a file, picture or clip to send.
type Upload struct {
	Name string
	// Type is the media type. It may be left out.
	Type string
	// Size is needed only if Content cannot seek.
	Size int64
	// Content is closed at the end if it can be, which must wake a waiting
	// Read. If it can seek, it is first read through for its size and hash.
	Content io.Reader
}

type upload struct {
	file    msrp.FileSelector
	content io.Reader
}

// SendFile offers a file and streams it in order. Unless it returns an error,
// one [FileSent] or [Failed] with the file's name follows.
func (c Controls) SendFile(u Upload) error {
	if u.Name == "" || u.Content == nil || u.Size < 0 {
		return errors.New("a file needs a name, a size and content")
	}
	s := c.s
	if s == nil || !s.loop.Post(func() { s.loop.Go(func() { s.prepare(u) }) }) {
		return ErrNoCall
	}
	return nil
}

// prepare reads the disk, so it runs beside the loop.
func (s *Session) prepare(u Upload) {
	name := filepath.Base(u.Name)
	outgoing := &upload{msrp.FileSelector{Name: name, Type: cmp.Or(u.Type, "application/octet-stream"), Size: u.Size}, u.Content}
	err := contain(func() error {
		seeker, ok := u.Content.(io.ReadSeeker)
		if !ok {
			return nil
		}
		if _, err := seeker.Seek(0, io.SeekStart); err != nil {
			return nil //nolint:nilerr // a pipe, which is sent as it comes
		}
		file, err := msrp.Describe(name, seeker)
		if err == nil {
			file.Type = cmp.Or(u.Type, file.Type)
			outgoing.file = file
		}
		return err
	})
	if !s.loop.Post(func() { s.offerUpload(outgoing, err) }) {
		outgoing.close()
	}
}

func (s *Session) offerUpload(outgoing *upload, err error) {
	if err == nil && s.closed {
		err = ErrNoCall
	} else if err == nil {
		err = s.offerFile(outgoing.file, outgoing)
	}
	if err != nil {
		s.giveUp(outgoing, err)
	}
	s.onChange()
}

func (f *fileStream) send(session *msrp.Session) error {
	if err := session.SendFile(f.ctx, f.file, f.upload.content, f.progress(Send)); err != nil {
		return err
	}
	f.s.post(f.sl, func() { f.complete(FileSent{f.sl.name}) })
	return nil
}

// serveDeclined sends a file that the far end declined and now asks for.
func (s *Session) serveDeclined(sl *slot, wanted msrp.FileSelector) error {
	i := slices.IndexFunc(s.declined, func(u *upload) bool { return u.file.Name == wanted.Name })
	if i < 0 {
		return nil
	}
	err := s.openFile(sl, s.declined[i].file, s.declined[i])
	if err == nil {
		s.declined = slices.Delete(s.declined, i, i+1)
	}
	return err
}

func (s *Session) giveUp(u *upload, err error) {
	s.release(u)
	s.config.Emit(Failed{Medium: File, Name: shownName(u.file), Err: err})
}

func (s *Session) release(u *upload) { s.loop.Go(u.close) }

func (u *upload) close() {
	if closer, ok := u.content.(io.Closer); ok {
		_ = contain(closer.Close) // it was only read
	}
}
