package msrp

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// maxSpans bounds the holes that chunks out of order may leave in a message.
const maxSpans = 64

var errAborted = errors.New("the sender aborted the transfer")

type span struct{ from, to int64 }

// assembly puts a message together from chunks in any order.
type assembly struct {
	contentType string
	store       io.WriterAt
	limit       int64
	spans       []span // apart from each other
	size        int64
	ended       bool // the last chunk has come, and size is set
}

// add stores a chunk and says whether the message is now whole.
func (a *assembly) add(c chunk) (whole bool, err error) {
	offset := c.start - 1
	tooLarge := func() error { return fmt.Errorf("larger than %d bytes: %w", a.limit, errStop) }
	if max(c.total, offset) > a.limit {
		return false, tooLarge()
	}
	n, err := io.Copy(io.NewOffsetWriter(a.store, offset), io.LimitReader(c.body, a.limit-offset))
	if err != nil {
		return false, err
	}
	if extra, err := c.body.Read(make([]byte, 1)); extra > 0 {
		return false, tooLarge()
	} else if !errors.Is(err, io.EOF) {
		return false, err
	}
	switch end := offset + n; {
	case c.body.flag == flagAborted:
		return false, errAborted
	case c.total != unknown && (end > c.total || end < c.total && c.body.flag == flagComplete):
		return false, fmt.Errorf("a chunk ends at byte %d of %d: %w", end, c.total, errBadRequest)
	case c.body.flag == flagComplete:
		a.size, a.ended = end, true
	}
	if a.cover(span{offset, offset + n}); len(a.spans) > maxSpans {
		return false, fmt.Errorf("too many chunks out of order: %w", errStop)
	}
	return a.ended && a.received() >= a.size, nil
}

func (a *assembly) cover(added span) {
	a.spans = slices.DeleteFunc(a.spans, func(old span) bool {
		touches := old.from <= added.to && added.from <= old.to
		if touches {
			added = span{min(old.from, added.from), max(old.to, added.to)}
		}
		return touches
	})
	a.spans = append(a.spans, added)
}

// received is how much has come without a hole.
func (a *assembly) received() int64 {
	for _, s := range a.spans {
		if s.from == 0 {
			return s.to
		}
	}
	return 0
}

// unlessAborted is for the response: an abort is no fault of the request.
func unlessAborted(err error) error {
	if errors.Is(err, errAborted) {
		return nil
	}
	return err
}
