package cellular

import (
	"errors"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/ivs"
)

// cardTries is how often reading may fail before what little is known is reported.
const cardTries = 5

func (s *session) readCardState() error {
	state, err := s.unlockedState()
	if err == nil && (state != s.card.SIM || time.Now().Before(s.watchCard)) {
		s.plan(choreCardFiles, 0)
		s.plan(choreRegistration, 0)
	}
	return err
}

func (s *session) unlockedState() (ivs.SIMState, error) {
	state, wantsPIN, err := sim.State(s.ask)
	if state == ivs.SIMReady || state == ivs.SIMAbsent {
		s.health.PINProblem = ""
	}
	if !wantsPIN || s.config.PIN == "" || s.wrongPIN {
		return state, err
	}
	err = sim.Unlock(s.ask, s.config.PIN)
	s.wrongPIN = errors.Is(err, sim.ErrWrongPIN)
	if s.wrongPIN || errors.Is(err, sim.ErrTriedBefore) || errors.Is(err, sim.ErrTriesUnknown) {
		s.health.PINProblem = err.Error()
		return state, nil
	}
	if err != nil {
		return state, err
	}
	s.plan(choreReports, 0) // some are refused while the card is locked
	state, _, err = sim.State(s.ask)
	return state, err
}

func (s *session) readCardFiles() error {
	state, err := s.unlockedState()
	card := ivs.Subscription{SIM: state}
	if err == nil {
		card, err = sim.Read(s.ask, state)
	}
	if errors.Is(err, errGaveWay) || errors.Is(err, at.ErrAbandoned) || s.broken != nil {
		return err
	}
	if err != nil {
		if s.cardFailures++; s.cardFailures < cardTries {
			return reply.ErrUnreadable // even a refusal is worth another try: the card may be busy
		}
		s.log.Warn("SIM could not be read", "cause", err)
	}
	s.cardFailures = 0
	if err == nil || !s.cardKnown || state != s.card.SIM && state != ivs.SIMUnknown {
		if state != s.card.SIM {
			s.plan(choreReports, 0)
		}
		s.setCard(card)
		s.plan(choreStandby, standbyDelay)
	}
	return nil
}
