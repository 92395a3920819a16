package msrp

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha1"
	"errors"
	"fmt"
	"io"
	"os"
)

const (
	defaultMaxSize = 32 << 20
	defaultQuota   = 256 << 20
)

// Download is a file that the peer has offered.
type Download struct {
	// Folder is made if need be. The file appears in it only when whole and
	// checked, under a harmless name that no other file has.
	Folder string
	File   FileSelector
	// MaxSize limits the file, and Quota all the files in the folder. Zero
	// means 32 MiB and 256 MiB.
	MaxSize, Quota int64
	// OnProgress and OnDone may be nil. OnDone is called once for a session
	// that was connected, with the file's path or why there is none.
	OnProgress func(received int64)
	OnDone     func(path string, err error)
}

// Check says why the offer should be declined, if it should.
func (d Download) Check() error {
	_, err := d.room()
	return err
}

// room is the most that the file may hold.
func (d Download) room() (int64, error) {
	if d.Folder == "" {
		return 0, errors.New("there is no folder for received files")
	}
	room := min(cmp.Or(d.MaxSize, defaultMaxSize), max(cmp.Or(d.Quota, defaultQuota)-folderUsage(d.Folder), 0))
	if d.File.Size > room || room == 0 {
		return 0, fmt.Errorf("the file is too large: there is room for %d bytes", room)
	}
	if d.File.Size >= 0 {
		return d.File.Size, nil
	}
	return room, nil
}

type fileInbox struct {
	Download
	assembly
	message  string
	partial  *os.File
	wrapped  bool
	finished bool
	path     string
	failure  error
}

func (in *fileInbox) expecting() bool { return !in.finished }

func (in *fileInbox) abandon(cause error) { in.finish("", cause) }

func (in *fileInbox) finish(path string, err error) {
	if in.finished {
		return
	}
	in.finished, in.path, in.failure = true, path, err
	if in.partial != nil {
		in.partial.Close()
		if err != nil {
			os.Remove(in.partial.Name())
		}
	}
}

func (in *fileInbox) announce() {
	if done := in.OnDone; in.finished && done != nil {
		in.OnDone = nil
		done(in.path, in.failure)
	}
}

func (in *fileInbox) take(c chunk) (int64, error) {
	if c.total == 0 && in.File.Size != 0 {
		return unknown, nil // the SEND that binds the connection may have an empty body
	}
	if in.finished || in.partial != nil && c.message != in.message {
		return unknown, errStop
	}
	whole, err := in.write(c)
	if err == nil && !whole {
		return unknown, nil
	}
	var path string
	if err == nil {
		path, err = in.keep()
	}
	in.finish(path, err)
	if err != nil {
		return unknown, unlessAborted(err)
	}
	return in.size, nil
}

func (in *fileInbox) write(c chunk) (whole bool, err error) {
	if in.partial == nil {
		if in.limit, err = in.room(); err != nil {
			return false, err
		}
		if in.partial, err = createPartial(in.Folder); err != nil {
			return false, err
		}
		in.message, in.store = c.message, in.partial
		if in.wrapped = baseType(c.contentType) == typeCPIM && in.File.Type != typeCPIM; in.wrapped {
			in.limit += maxEnvelope
		}
	}
	whole, err = in.add(c)
	if received := in.received(); err == nil && in.OnProgress != nil {
		if in.File.Size >= 0 {
			received = min(received, in.File.Size) // an envelope is not the file
		}
		in.OnProgress(received)
	}
	return whole, err
}

// keep takes the file out of its envelope, checks it and gives it its name.
func (in *fileInbox) keep() (string, error) {
	content := bufio.NewReader(io.NewSectionReader(in.partial, 0, in.size))
	hash := sha1.New()
	var target io.Writer = hash
	if in.wrapped {
		if _, _, err := openEnvelope(content); err != nil {
			return "", err
		}
		target = io.MultiWriter(hash, io.NewOffsetWriter(in.partial, 0)) // writing trails reading
	}
	size, err := io.Copy(target, content)
	switch {
	case err != nil:
		return "", err
	case in.File.Size >= 0 && size != in.File.Size:
		return "", fmt.Errorf("the file has %d bytes, but %d were offered: %w", size, in.File.Size, errBadRequest)
	case len(in.File.SHA1) > 0 && !bytes.Equal(hash.Sum(nil), in.File.SHA1):
		return "", fmt.Errorf("the file does not match the hash that was offered: %w", errBadRequest)
	}
	if err := errors.Join(in.partial.Truncate(size), in.partial.Sync()); err != nil {
		return "", err
	}
	return publish(in.partial.Name(), in.File.Name)
}
