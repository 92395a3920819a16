package media

import (
	"crypto/rand"
	"errors"
	"slices"

	"github.com/ecall/ecall/internal/ims/msrp"
	"github.com/ecall/ecall/internal/textfile"
)

const (
	fileSelector   = "file-selector"
	fileTransferID = "file-transfer-id"

	maxOpenFiles = 4
	maxShownName = 255
)

// fileStream is the transfer of one file (RFC 5547), in either direction.
type fileStream struct {
	*connection
	file     msrp.FileSelector
	transfer string
	upload   *upload // nil for a file that we receive
	// settled is true once the file's fate has been reported.
	settled bool
}

// shownName makes the far end's name for a file safe to print.
func shownName(file msrp.FileSelector) string {
	return textfile.Printable(file.Name[:min(len(file.Name), maxShownName)])
}

// openFile gives a slot the stream that sends an upload or, without one,
// receives the file.
func (s *Session) openFile(sl *slot, file msrp.FileSelector, outgoing *upload) error {
	open := 0
	for _, other := range slices.Concat(s.slots, s.queued) {
		if other.medium == File && other.stream != nil {
			open++
		}
	}
	if open >= maxOpenFiles {
		return errors.New("too many files are on their way")
	}
	sl.stream = &fileStream{connection: s.newConnection(sl), file: file, transfer: rand.Text(), upload: outgoing}
	if sl.name, sl.want = shownName(file), Receive; outgoing != nil {
		sl.want = Send
	}
	return nil
}

// offerFile offers to send an upload or, without one, asks for the file.
func (s *Session) offerFile(file msrp.FileSelector, outgoing *upload) error {
	sl := &slot{medium: File}
	err := s.openFile(sl, file, outgoing)
	if err == nil {
		s.enqueue(sl)
	}
	return err
}

// admitFile takes a file that the far end offers. It may ask only for one that
// we offered it before: nothing is ever read from disk at its request.
func (s *Session) admitFile(sl *slot, theirs line) error {
	file, err := msrp.ParseFileSelector(theirs.value(fileSelector))
	if err != nil {
		return err
	}
	sl.name = shownName(file)
	if theirs.direction == Receive {
		return s.serveDeclined(sl, file)
	}
	if file.Size > s.maxFileSize() {
		return errors.New("the file is too large")
	}
	if theirs.direction != Send || s.grant(request{medium: File, theirs: theirs, file: file}, Inactive) == Inactive {
		return nil
	}
	return s.openFile(sl, file, nil)
}

func (f *fileStream) offer() line {
	l := f.line("*")
	l.add(fileSelector, f.file.String())
	l.add(fileTransferID, f.transfer)
	return l
}

func (f *fileStream) answer(theirs line) line {
	f.listenFor(theirs)
	f.transfer = theirs.value(fileTransferID)
	return f.offer()
}

func (f *fileStream) apply(a agreement) error {
	switch {
	case a.flow == Inactive:
		return errNotAccepted
	case f.upload != nil:
		return f.start(a.theirs, msrp.Config{}, f.send)
	}
	return f.receive(a.theirs)
}

// progress returns what reports the bytes that have passed.
func (f *fileStream) progress(direction Direction) func(int64) {
	const unknownSizeStep = 64 << 10
	step, reported := f.file.Size/100, int64(0)
	if f.file.Size == msrp.UnknownSize {
		step = unknownSizeStep
	}
	return func(done int64) {
		if done > reported && (done-reported >= step || done == f.file.Size) {
			reported = done
			f.s.post(f.sl, func() { f.s.config.Emit(FileProgress{f.sl.name, direction, done, f.file.Size}) })
		}
	}
}

// settle reports the file's fate, once.
func (f *fileStream) settle(fate Event) {
	if f.settled {
		return
	}
	f.settled = true
	if f.upload != nil {
		f.s.release(f.upload)
	}
	f.s.config.Emit(fate)
}

func (f *fileStream) abandon(err error) { f.settle(Failed{Medium: File, Name: f.sl.name, Err: err}) }

// complete needs no re-INVITE: the line is emptied in the next offer or answer.
func (f *fileStream) complete(fate Event) {
	f.settle(fate)
	f.s.shut(f.sl, Closed)
}

func (f *fileStream) unsent(state State) {
	if state == Rejected && f.upload != nil && f.s.config.KeepFiles && len(f.s.declined) < maxOpenFiles {
		f.s.declined = append(f.s.declined, f.upload)
	} else {
		f.abandon(whyUnsent(state))
	}
}
