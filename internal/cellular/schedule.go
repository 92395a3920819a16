package cellular

import (
	"errors"
	"time"

	"github.com/ecall/ecall/internal/at"
)

// chore is a job that gives way to calls. They are in order of priority.
type chore uint8

const (
	choreReports chore = iota
	choreCardState
	choreCardFiles
	choreRegistration
	choreOperator
	choreNumbers
	choreStandby
	choreIdentity
	choreSurvey
	choreScan
	choreCount
)

var errGaveWay = errors.New("a call came first")

// agenda keeps the job that is due first; of those due now, the first offered.
type agenda struct {
	now  time.Time
	job  func()
	when time.Time
}

func (a *agenda) offer(when time.Time, job func()) {
	if when.Before(a.now) {
		when = a.now
	}
	if a.job == nil || when.Before(a.when) {
		a.job, a.when = job, when
	}
}

func (s *session) nextJob() (func(), time.Time) {
	a := s.callAgenda()
	if s.forgetful {
		a.offer(a.now, s.recoverSettings)
	}
	if interval := s.pollInterval(); interval > 0 {
		a.offer(s.lastPoll.Add(interval), s.poll)
	}
	if s.has(inSetUp) { // nothing may delay the news of an answer
		return a.job, a.when
	}
	if len(s.calls) == 0 && (s.audioUsed || s.modemUsed || s.withheld) {
		a.offer(a.now, s.tidy)
	}
	if !s.wishChanged.IsZero() {
		s.due[choreStandby], s.wishChanged = s.wishChanged.Add(standbyDelay), time.Time{}
	}
	if s.has(s.awaitsNetwork) {
		s.plan(choreRegistration, registrationPoll)
	}
	for chore := range choreCount {
		if when := s.due[chore]; !when.IsZero() {
			a.offer(when, func() { s.runChore(chore) })
		}
	}
	return a.job, a.when
}

// callAgenda holds the jobs that chores give way to.
func (s *session) callAgenda() agenda {
	s.takeActions()
	a := agenda{now: time.Now()}
	for _, c := range s.calls {
		if c.unwanted {
			a.offer(c.nextTry, func() { s.hangUp(c) })
		}
	}
	for _, c := range s.calls {
		switch {
		case c.unwanted:
		case c.phase == queued:
			a.offer(s.dialTime(c), func() { s.place(c) })
		case c.doubted:
		case c.phase == ringing && c.toAnswer:
			a.offer(c.nextTry, func() { s.answer(c) })
		case c.phase >= answered && !c.audioOn:
			a.offer(c.nextTry, func() { s.connect(c) })
		case c.phase == connected && c.via == moduleModem && (c.msd != nil || c.toStop):
			a.offer(a.now, func() { s.updateModem(c) })
		case c.phase == connected && c.toPush:
			a.offer(a.now, func() { s.push(c) })
		}
	}
	return a
}

func inSetUp(c *call) bool {
	return !c.over && (c.phase == settingUp || c.phase == ringing && c.toAnswer)
}

func (s *session) pressed() bool {
	a := s.callAgenda()
	return a.job != nil && !a.when.After(a.now) || s.has(inSetUp)
}

// ask runs a chore's command, unless a call needs the module.
func (s *session) ask(command at.Command) ([]string, error) {
	if interval := s.pollInterval(); interval > 0 && time.Since(s.lastPoll) >= interval && !s.pressed() {
		s.poll() // a long chore must neither hide a call nor begin again for each ring
	}
	if s.pressed() {
		return nil, errGaveWay
	}
	command.Abandon, command.Grace = s.pressed, choreGrace
	return s.exec(command)
}

// askLong runs a command that takes minutes, and aborts it for a call at once.
func (s *session) askLong(text, prefix string) ([]string, error) {
	if s.pollNow {
		s.poll()
		return nil, errGaveWay
	}
	resting := s.resting()
	abandon := func() bool { return s.pressed() || s.pollNow || s.resting() != resting }
	return s.exec(at.Command{Text: text, Reply: at.Prefix(prefix), Timeout: selectionTimeout, Abandon: abandon})
}

// plan makes a chore due after the delay, unless it is due sooner.
func (s *session) plan(chore chore, delay time.Duration) {
	if when := time.Now().Add(delay); s.due[chore].IsZero() || when.Before(s.due[chore]) {
		s.due[chore] = when
	}
}

// prompt plans a chore because of a line from the module. The spacing keeps a
// module that repeats the line in each reply from setting off an endless round.
func (s *session) prompt(chore chore) {
	s.plan(chore, max(0, time.Until(s.ran[chore].Add(promptSpacing))))
}

// runChore runs a chore and plans its next turn. A refusal counts as done.
func (s *session) runChore(chore chore) {
	chores := [choreCount]struct {
		run   func() error
		every time.Duration
	}{
		choreReports:      {s.enableReports, 0},
		choreCardState:    {s.readCardState, heartbeat},
		choreCardFiles:    {s.readCardFiles, cardInterval},
		choreRegistration: {s.readRegistration, heartbeat},
		choreOperator:     {s.readOperator, surveyInterval},
		choreNumbers:      {s.readNumbers, cardInterval},
		choreStandby:      {s.applyStandby, 0},
		choreIdentity:     {s.readIdentity, 0},
		choreSurvey:       {s.survey, surveyInterval},
		choreScan:         {s.scan, 0},
	}
	s.due[chore], s.ran[chore] = time.Time{}, time.Now()
	switch err := chores[chore].run(); {
	case errors.Is(err, errGaveWay), errors.Is(err, at.ErrAbandoned):
		s.plan(chore, 0)
	case err != nil && at.Result(err) == "":
		s.plan(chore, retryAfter)
	case chores[chore].every > 0:
		s.plan(chore, chores[chore].every)
	}
}
