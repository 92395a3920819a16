package cellular

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/profile"
)

// session is one opening of the port.
type session struct {
	*Bearer
	ctx     context.Context
	conn    *at.Conn
	profile *profile.Profile

	// broken is why no command can be sent. It makes all that follow fail at
	// once, so that a sequence need not check each.
	broken error
	state
}

// state is what holds only until the module restarts.
type state struct {
	due [choreCount]time.Time // zero if not planned
	ran [choreCount]time.Time

	echoed, echoIsOff bool
	reportsOn         bool
	forgetful         bool // the module has lost its settings

	pollNow  bool
	lastPoll time.Time
	// listless is when AT+CLCC began to be refused.
	listless time.Time

	audioArmed bool
	// What the last call leaves to undo.
	audioUsed, modemUsed, withheld bool

	lastReport   string // of +CREG
	deregistered bool
	registerSent bool
	numbersRead  bool
	cardFailures int
	watchCard    time.Time // until when a reconfiguration is expected
}

func newSession(ctx context.Context, b *Bearer, port io.ReadWriteCloser) *session {
	s := &session{Bearer: b, ctx: ctx, profile: &b.config.Profile}
	s.conn = at.New(port, at.Options{
		Unsolicited: s.unsolicited,
		Restarted:   s.profile.Events.Restarted.Has,
		Echoed:      s.sawEcho,
		Wake:        b.wake,
		Trace:       b.config.Trace,
	})
	return s
}

func (s *session) run() error {
	s.broken = nil
	s.initialise()
	for s.broken == nil {
		s.publishHealth()
		if job, when := s.nextJob(); time.Now().Before(when) {
			s.note(s.conn.Idle(s.ctx, when, func() bool {
				_, sooner := s.nextJob()
				return sooner.Before(when)
			}))
		} else {
			job()
		}
	}
	return s.broken
}

func (s *session) exec(command at.Command) ([]string, error) {
	if s.broken != nil {
		return nil, s.broken
	}
	lines, err := s.conn.Exec(s.ctx, command)
	s.note(err)
	return lines, err
}

func (s *session) note(err error) {
	if errors.Is(err, at.ErrPortLost) || errors.Is(err, at.ErrMute) || errors.Is(err, at.ErrRestarted) {
		s.broken = err
	}
	if s.ctx.Err() != nil {
		s.broken = s.ctx.Err()
	}
}

// set sends a command that can safely be repeated, again if its result is lost.
func (s *session) set(command at.Command) error {
	_, err := s.exec(command)
	if errors.Is(err, at.ErrTimeout) {
		_, err = s.exec(command)
	}
	return err
}

// perform runs a profile's steps up to the first that fails.
func (s *session) perform(steps []profile.Step, msd []byte) error {
	for _, step := range steps {
		if _, err := s.exec(step.Command(msd)); err != nil {
			return err
		}
	}
	return nil
}
