package media

import (
	"errors"
	"slices"
)

// Answer takes the far end's offer and returns the answer at once: a medium
// that needs consent is declined for now, and offered back if it is given.
// After an error a call that is up is as it was.
func (s *Session) Answer(description []byte) ([]byte, error) {
	lines, err := parseDescription(description)
	if err != nil {
		return nil, err
	}
	// Speech may be removed, but not be traded for a codec that we lack.
	hasAudio := slices.ContainsFunc(lines, func(l line) bool { return l.kind == "audio" && l.port != 0 })
	if hasAudio && !slices.ContainsFunc(lines, func(l line) bool { return classify(l) == Speech }) {
		return nil, errors.New("the offer has no G.711 over RTP/AVP")
	}
	first, old := len(s.slots) == 0, s.slots
	s.slots = make([]*slot, len(lines))
	for i := range lines {
		s.slots[i] = &slot{vacant: true}
	}
	for i, sl := range old {
		if i < len(lines) && sl.continues(lines[i]) {
			s.slots[i] = sl
		} else {
			s.shut(sl, Dropped)
		}
	}
	answer := make([]line, len(lines))
	for i, theirs := range lines {
		sl := s.slots[i]
		if sl.vacant {
			sl = s.admit(theirs)
			s.slots[i] = sl
		} else if sl.stream != nil && sl.medium == Video {
			sl.want = s.grant(request{medium: Video, theirs: theirs}, sl.declined)
		}
		answer[i] = s.answerLine(sl, theirs)
	}
	if first && !s.anyAgreed() {
		return nil, errNoMedium
	}
	return s.origin.write(answer), nil
}

func (s *Session) answerLine(sl *slot, theirs line) line {
	if sl.stream != nil {
		if err := contain(func() error { sl.ours = sl.stream.answer(theirs); return nil }); err != nil {
			s.fail(sl, err)
		} else {
			s.agree(sl, theirs, false)
		}
	}
	if sl.vacant = sl.stream == nil; sl.vacant {
		sl.ours = theirs.refused()
		return sl.ours
	}
	ours := sl.ours
	ours.direction = sl.flow
	return ours
}

// admit returns the slot for a stream that the far end adds. It is empty if
// the stream is not wanted, or not yet.
func (s *Session) admit(theirs line) *slot {
	sl := &slot{medium: classify(theirs)}
	if sl.medium == "" {
		return sl
	}
	if own := s.find(sl.medium); own != nil && sl.medium != File {
		if own.agreed || !slices.Contains(s.queued, own) {
			return sl
		}
		// Both ends thought of it at once, and theirs came first.
		s.queued = slices.DeleteFunc(s.queued, func(other *slot) bool { return other == own })
		return own
	}
	err := contain(func() error {
		if sl.medium == File {
			return s.admitFile(sl, theirs)
		}
		if sl.want = s.grant(request{medium: sl.medium, theirs: theirs}, Inactive); sl.want == Inactive {
			return nil
		}
		return s.open(sl)
	})
	if err != nil {
		s.config.Emit(Failed{Medium: sl.medium, Name: sl.name, Err: err})
	}
	if sl.stream == nil {
		s.report(Status{Medium: sl.medium, State: Rejected, Name: sl.name})
	}
	return sl
}

// open gives a slot the stream of its medium, which is not a file.
func (s *Session) open(sl *slot) (err error) {
	var opened stream
	switch sl.medium {
	case Speech:
		opened = speechStream{s.speech}
	case Text:
		opened, err = s.openText(sl)
	case Message:
		opened = s.openMessage(sl)
	case Video:
		opened, err = s.openVideo(sl)
	default:
		err = errors.New("no such medium")
	}
	if err == nil {
		sl.stream = opened
	}
	return err
}
