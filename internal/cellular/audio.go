package cellular

import (
	"github.com/ecall/ecall/ivs"
)

// armAudio is for modules that take the audio setting only before a call.
func (s *session) armAudio() {
	if audio := &s.profile.Audio; audio.Early {
		_ = s.perform(audio.Off, nil) // refused if it is off
		s.audioUsed, s.audioArmed = true, s.perform(audio.On, nil) == nil
	}
}

// connect switches an answered call's audio on. If that keeps failing, the call
// is reported as connected all the same, and the tries go on.
func (s *session) connect(c *call) {
	var err error
	if !s.audioArmed {
		err = s.switchAudioOn()
	}
	if s.broken != nil {
		return
	}
	s.audioUsed, s.audioArmed = true, false
	c.audioOn = err == nil
	if c.tries++; !c.audioOn && c.tries < quickAudioTries {
		c.nextTry = after(audioAgainAfter)
		return
	}
	c.nextTry, s.health.AudioProblem = after(retryAfter), ""
	if err != nil {
		s.health.AudioProblem = "call audio could not be switched on: " + err.Error()
	}
	if c.phase == answered {
		c.phase = connected
		s.config.Emit(ivs.Connected{Call: c.id, Via: c.via})
		s.startModem(c)
	}
}

func (s *session) switchAudioOn() error {
	audio := &s.profile.Audio
	err := s.perform(audio.On, nil)
	if err == nil {
		return nil
	}
	// A module may refuse because it is on already, as after our own restart.
	for _, step := range audio.Query {
		query := step.Command(nil)
		query.Reply = audio.IsOn.Has
		if lines, _ := s.exec(query); len(lines) > 0 {
			return nil
		}
	}
	return err
}
