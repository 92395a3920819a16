package media

import (
	"errors"
	"slices"
)

// Propose adds media to the next offer, in every direction that there is
// equipment for. A file cannot be proposed without its content.
func (s *Session) Propose(media []Medium) {
	for _, medium := range media {
		if medium != File && medium != Speech {
			s.attempt(medium, func() error { return s.add(medium, Both) })
		}
	}
}

// Changed reports whether the far end is owed an offer.
func (s *Session) Changed() bool { return s.stale || len(s.queued) > 0 }

// Refresh asks for an offer though nothing has changed.
func (s *Session) Refresh() {
	s.stale = true
	s.onChange()
}

// Offer returns an offer. TakeAnswer, Postpone or Withdraw must follow.
func (s *Session) Offer() []byte {
	if s.find(Speech) == nil && len(s.slots) == 0 {
		speech := &slot{medium: Speech, want: Both, stream: speechStream{s.speech}}
		speech.ours = speech.stream.offer()
		s.queued = slices.Insert(s.queued, 0, speech)
		s.report(Status{Medium: Speech, State: Offered, Direction: Both})
	}
	queued := s.queued
	s.before, s.queued, s.stale = slices.Clone(s.slots), nil, false
	for _, sl := range queued {
		switch free := slices.IndexFunc(s.slots, func(old *slot) bool { return old.vacant && old.ours.kind == sl.ours.kind }); {
		case free >= 0:
			s.slots[free] = sl
		case len(s.slots) < maxLines:
			s.slots = append(s.slots, sl)
		default:
			s.fail(sl, errors.New("the call has no room for another stream"))
		}
	}
	lines := make([]line, len(s.slots))
	for i, sl := range s.slots {
		lines[i] = sl.line()
	}
	return s.origin.write(lines)
}

// TakeAnswer starts what the far end accepted. It fails if the answer cannot
// be read, which changes nothing, or if it leaves the call with no medium.
func (s *Session) TakeAnswer(description []byte) error {
	lines, err := parseDescription(description)
	if err != nil {
		s.Withdraw()
		return err
	}
	for i, sl := range s.slots {
		var theirs line // some gateways leave out the lines that they refuse
		if i < len(lines) {
			theirs = lines[i]
		}
		switch {
		case sl.stream == nil:
		case classify(theirs) == sl.medium:
			s.agree(sl, theirs, true)
		case sl.medium == Speech && sl.agreed && theirs.port != 0: // carry on as before
		case sl.agreed:
			s.shut(sl, Dropped)
		default:
			s.shut(sl, Rejected)
		}
		sl.vacant = sl.stream == nil && theirs.port == 0
	}
	if !s.anyAgreed() {
		s.config.Emit(NoneAccepted{})
		return errNoMedium
	}
	return nil
}

var errNoMedium = errors.New("the two ends have no medium in common")

func (s *Session) anyAgreed() bool {
	return slices.ContainsFunc(s.slots, func(sl *slot) bool { return sl.agreed })
}

// Postpone takes back an offer that crossed the far end's, to be made again.
func (s *Session) Postpone() {
	s.queued, s.stale = append(s.rollBack(), s.queued...), true
}

// Withdraw takes back an offer that was refused whole. If it was the call's
// first, the result says whether speech alone is still worth offering.
func (s *Session) Withdraw() bool {
	added, first := s.rollBack(), len(s.slots) == 0
	retry := first && len(added) > 1
	for _, sl := range added {
		if retry && sl.medium == Speech {
			s.queued = slices.Insert(s.queued, 0, sl)
		} else {
			s.shut(sl, Rejected)
		}
	}
	if first && !retry {
		s.config.Emit(NoneAccepted{})
	}
	return retry
}

// rollBack undoes the open offer, and returns the open slots that it added.
func (s *Session) rollBack() []*slot {
	added := slices.DeleteFunc(s.slots, func(sl *slot) bool { return sl.stream == nil || slices.Contains(s.before, sl) })
	s.slots = slices.Clone(s.before)
	return added
}

// agree puts into effect what an offer and answer have settled.
func (s *Session) agree(sl *slot, theirs line, offerer bool) {
	sl.theirs, sl.offerer, sl.flow = theirs, offerer, sl.want&theirs.direction.reversed()
	s.apply(sl)
}

func (s *Session) apply(sl *slot) {
	if err := contain(func() error { return sl.stream.apply(sl.agreement) }); err != nil {
		s.fail(sl, err)
		return
	}
	sl.agreed = true
	s.reportAccepted(sl)
}
