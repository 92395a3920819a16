package media

import "fmt"

// stream is a medium's sockets and codec. Only close may wait.
type stream interface {
	// offer returns the line that first proposes the stream.
	offer() line
	// answer returns the line that accepts an offer which [classify] passed.
	answer(theirs line) line
	// apply starts the stream, or changes it.
	apply(agreement) error
	close()
}

// agreement is the outcome of an offer and answer for one stream.
type agreement struct {
	ours, theirs line
	flow         Direction
	offerer      bool
}

// slot is one m= line of the call. Lines are never deleted, only emptied.
type slot struct {
	medium Medium
	name   string // of a file
	stream stream // nil once it is closed
	// want is the most that this end will have flow, and declined what the
	// occupants have said no to.
	want, declined Direction
	agreement
	agreed bool
	// vacant is true once both ends know that the line is empty.
	vacant bool
}

func (sl *slot) line() line {
	if sl.stream == nil {
		return sl.ours.refused()
	}
	l := sl.ours
	l.direction = sl.want
	return l
}

// continues reports whether theirs is about the stream that sl holds or held.
func (sl *slot) continues(theirs line) bool {
	moved := sl.agreed && sl.theirs.value("path") != theirs.value("path")
	return !sl.vacant && !moved && sl.medium == classify(theirs) && sl.ours.value(fileTransferID) == theirs.value(fileTransferID)
}

// classify returns the medium of a line, if we can take part in it.
func classify(l line) Medium {
	_, isFile := l.attribute(fileSelector)
	switch {
	case l.port == 0:
	case l.kind == "message" && usableMSRP(l) && isFile:
		return File
	case l.kind == "message" && usableMSRP(l):
		return Message
	case !l.addr.IsValid() || l.addr.IsMulticast():
	case l.kind == "audio" && len(speechFormats(l)) > 0:
		return Speech
	case l.kind == "text" && len(l.find(t140)) > 0:
		return Text
	case l.kind == "video" && len(videoFormats(l)) > 0:
		return Video
	}
	return ""
}

// contain turns a panic into an error, so that one medium cannot end the call.
func contain(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return f()
}
