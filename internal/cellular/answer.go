package cellular

import (
	"fmt"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

// answer is repeated for as long as the call is listed as ringing.
func (s *session) answer(c *call) {
	if !c.prepared {
		c.prepared = true
		s.arm(c, c.msd)
	}
	_, err := s.exec(at.Command{Text: "ATA", Dials: true, Timeout: answerTimeout, Abandon: s.dialIsDue, Grace: choreGrace})
	if result := at.Result(err); at.IsCallResult(result) {
		c.result = result
	}
	c.heardAnswer = c.heardAnswer || err == nil
	c.nextTry, s.pollNow = after(answerAgainAfter), true
}

// hangUp is repeated, with each of the profile's commands in turn, for as long
// as the call is listed.
func (s *session) hangUp(c *call) {
	switch {
	case c.phase == queued:
		s.end(c, ivs.Released)
		return
	case c.doubted && c.tries == 0:
		// Whatever the module holds now may be another call: look first.
		c.nextTry, s.pollNow = after(hangUpAgainAfter), true
		return
	}
	command := s.profile.HangUp[c.tries%len(s.profile.HangUp)].Command(nil)
	if s.has(func(other *call) bool { return !other.unwanted && other.phase != queued }) {
		// The usual commands would end the other call too, or instead.
		command.Text = fmt.Sprintf("AT+CHLD=1%d", c.entry.Index)
		if c.phase == ringing {
			command.Text = "AT+CHLD=0"
		}
	}
	command.Timeout, command.Abandon, command.Grace = hangUpTimeout, s.dialIsDue, choreGrace
	_, _ = s.exec(command) // the list shows whether it worked
	c.tries++
	c.nextTry, s.pollNow = after(hangUpAgainAfter), true
	if c.tries >= quickHangUps {
		s.report(c, ivs.Released)
		c.nextTry = after(heartbeat)
	}
}

// tidy undoes one of the things that the last call needed.
func (s *session) tidy() {
	switch {
	case s.audioUsed:
		s.audioUsed = false
		_ = s.perform(s.profile.Audio.Off, nil) // some modules have done it already
	case s.modemUsed:
		s.disableModem()
	default:
		s.withhold(false)
	}
}
