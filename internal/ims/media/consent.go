package media

import (
	"errors"
	"slices"

	"github.com/ecall/ecall/internal/ims/msrp"
)

// maxWaitingFiles bounds the offers of files that are remembered.
const maxWaitingFiles = 4

// request is a stream that the far end offered.
type request struct {
	medium    Medium
	theirs    line
	file      msrp.FileSelector
	direction Direction
}

// Expect gives consent beforehand to media that the far end may offer. It
// never covers video or files.
func (s *Session) Expect(media []Medium) {
	for _, medium := range media {
		if medium == Text || medium == Message {
			s.consent[medium] = Both
		}
	}
}

// equipped returns the directions in which the equipment lets a stream flow
// that the far end starts.
func (s *Session) equipped(medium Medium) Direction {
	if medium != Video && medium != File {
		return Both
	}
	var able Direction
	if medium == Video && !s.config.Camera.IsZero() {
		able |= Send
	}
	if medium == Video && s.config.Screen != nil || medium == File && s.config.Folder != "" {
		able |= Receive
	}
	return able
}

// grant returns how much of a request may flow now, and asks about the rest.
// This is the only way in which the far end can start the camera.
func (s *Session) grant(r request, declined Direction) Direction {
	asked := s.equipped(r.medium)
	if r.medium == Video {
		asked &= r.theirs.direction.reversed()
	}
	granted, policy := asked&s.consent[r.medium], s.config.Policy(r.medium)
	switch {
	case policy == Allow:
		return asked &^ declined
	case policy == Deny || asked&^granted&^declined == Inactive:
		return granted
	}
	r.direction = asked
	earlier := s.waiting[r.medium]
	if r.medium != File {
		earlier = nil
	}
	if len(earlier) < maxWaitingFiles {
		s.waiting[r.medium] = slices.Concat(earlier, []request{r})
		s.report(Status{Medium: r.medium, State: Waiting, Direction: asked, Name: shownName(r.file)})
	}
	return granted
}

func (s *Session) allow(medium Medium) error {
	requests := s.waiting[medium]
	delete(s.waiting, medium)
	var errs []error
	for _, r := range requests {
		if medium == File {
			errs = append(errs, s.offerFile(r.file, nil))
		} else {
			errs = append(errs, s.add(medium, r.direction))
		}
	}
	err := errors.Join(errs...)
	if err != nil && s.find(medium) == nil {
		s.report(Status{Medium: medium, State: Rejected})
	}
	return err
}

func (s *Session) deny(medium Medium) {
	requests := s.waiting[medium]
	if len(requests) == 0 {
		return
	}
	delete(s.waiting, medium)
	last := requests[len(requests)-1]
	if sl := s.find(medium); sl != nil && sl.agreed && medium != File {
		sl.declined = last.direction &^ sl.want
		s.apply(sl)
	} else {
		s.report(Status{Medium: medium, State: Rejected, Name: shownName(last.file)})
	}
}

// add offers a medium, or a change in its direction. It is consent to both.
func (s *Session) add(medium Medium, direction Direction) error {
	if direction &= s.equipped(medium); direction == Inactive {
		return errUnequipped
	}
	delete(s.waiting, medium)
	sl := s.find(medium)
	switch {
	case sl == nil:
		sl = &slot{medium: medium, want: direction}
		if err := s.open(sl); err != nil {
			return err
		}
		s.enqueue(sl)
	case sl.agreed && sl.flow != direction:
		// What is taken away stops now; what is added waits for the answer.
		sl.declined = (sl.declined | sl.flow) &^ direction
		sl.want, sl.flow, s.stale = direction, sl.flow&direction, true
		s.apply(sl)
	case sl.want != direction:
		sl.want, s.stale = direction, true
	}
	if sl.stream != nil {
		s.consent[medium] = direction
	}
	return nil
}

func (s *Session) enqueue(sl *slot) {
	sl.ours = sl.stream.offer()
	s.queued = append(s.queued, sl)
	s.report(Status{Medium: sl.medium, State: Offered, Direction: sl.want, Name: sl.name})
}

func (s *Session) remove(medium Medium) {
	s.deny(medium)
	for sl := s.find(medium); sl != nil; sl = s.find(medium) {
		s.stale = s.stale || slices.Contains(s.slots, sl)
		s.shut(sl, Closed)
	}
}
