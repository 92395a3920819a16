package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
)

// mostShown is how many entries a failure quotes.
const mostShown = 5

func (s *session) expect(wanted pattern, times bounds) *Failure {
	earliest, deadline := s.mark+times["after"], max(s.rig.Now(), s.mark+times["after"])+patience
	if within, bounded := times["within"]; bounded {
		deadline = s.mark + within
	}
	entry, index, failure := s.await(deadline, func(i int, e rig.Entry) bool { return !s.taken[i] && wanted.matches(e) })
	expected := fmt.Sprintf("%s between %s and %s", wanted, seconds(earliest), seconds(deadline))
	switch {
	case failure != nil:
		return failure
	case index < 0:
		return s.fail(expected, s.nearMisses(wanted)...)
	case entry.At < earliest:
		return s.fail(expected, "too early: "+wanted.describe(entry))
	}
	s.mark, s.taken[index] = entry.At, true
	return nil
}

// nearMisses are the latest entries of the same name.
func (s *session) nearMisses(wanted pattern) (seen []string) {
	for i, e := range slices.Backward(s.timeline.Entries()) {
		if !wanted.names(e) || len(seen) == mostShown {
			continue
		}
		remark := ""
		if i < s.markIndex || e.At < s.mark || s.taken[i] {
			remark = "earlier: "
		}
		seen = slices.Insert(seen, 0, remark+wanted.describe(e))
	}
	if seen == nil {
		return []string{fmt.Sprintf("no %s %s at all", wanted.source, wanted.name)}
	}
	return seen
}

// ban is a "never" that holds to the end of the scenario.
type ban struct {
	pattern
	line int
	from time.Duration
	next int // the first entry not yet looked at
}

func (s *session) never(unwanted pattern, times bounds) *Failure {
	length, bounded := times["for"]
	if !bounded {
		s.bans = append(s.bans, ban{unwanted, s.line.Number, s.mark, s.markIndex})
		return nil
	}
	deadline := s.rig.Now() + length
	entry, index, failure := s.await(deadline, func(i int, e rig.Entry) bool { return !s.taken[i] && unwanted.matches(e) })
	if index >= 0 {
		return s.fail(fmt.Sprintf("no %s between %s and %s", unwanted, seconds(s.mark), seconds(deadline)), unwanted.describe(entry))
	}
	return failure
}

// brokenBan looks at the entries that are new. What was expected before a ban
// began does not break it.
func (s *session) brokenBan() *Failure {
	entries := s.timeline.Entries()
	for i := range s.bans {
		for b := &s.bans[i]; b.next < len(entries); b.next++ {
			expectedBefore := s.taken[b.next] && b.line == s.line.Number
			if e := entries[b.next]; e.At >= b.from && !expectedBefore && b.matches(e) {
				return &Failure{Line: b.line, At: e.At, Expected: fmt.Sprintf("no %s from %s on", b.pattern, seconds(b.from)), Seen: []string{b.describe(e)}}
			}
		}
	}
	return nil
}

func (s *session) count(wanted pattern, number condition) *Failure {
	var seen []string
	for _, e := range s.timeline.Entries() {
		if wanted.matches(e) {
			seen = append(seen, wanted.describe(e))
		}
	}
	if count := strconv.Itoa(len(seen)); !number.holds(rig.Fields{"count": count}) {
		return s.fail(fmt.Sprintf("%s of %s", number, wanted), append([]string{"count=" + count}, seen[max(len(seen)-mostShown, 0):]...)...)
	}
	return nil
}

// check looks often at first, to catch a passing state, and then ever less.
func (s *session) check(name string, subject subject, wanted conditions, within time.Duration) *Failure {
	const soonest, share = 20 * time.Millisecond, 100
	for began := s.rig.Now(); ; {
		seen, err := subject.look(s)
		if err == nil && wanted.hold(seen) {
			return nil
		}
		if waited := s.rig.Now() - began; waited < within {
			if failure := s.sleep(min(max(soonest, waited/share), within-waited)); failure != nil {
				return failure
			}
			continue
		}
		expected := fmt.Sprintf("%s %s by %s", name, wanted, seconds(s.rig.Now()))
		if err != nil {
			return s.fail(expected, err.Error())
		}
		return s.fail(expected, name+" "+wanted.found(seen))
	}
}
