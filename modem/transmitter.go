package modem

// A controlSender plays one control message at a time.
type controlSender struct {
	current control
	at      int
}

// busy reports whether a message is part-way through.
func (s *controlSender) busy() bool {
	return s.current.message != NoMessage && s.at < messageSamples
}

func (s *controlSender) play(t *Tables, out *Frame) {
	if !s.busy() {
		*out = Frame{}
		return
	}
	t.controlFrame(out, s.current, s.at)
	s.at += FrameSamples
}

// An uplinkSender plays the transmissions of one MSD.
type uplinkSender struct {
	coded codedBuffer
	mode  Mode
	frame int
	// shift delays the signal within the frame, so that a new attempt meets
	// the speech codec's framing differently.
	shift    int
	previous Frame
}

func (s *uplinkSender) begin(mode Mode, shift int) {
	s.mode, s.frame, s.shift, s.previous = mode, 0, shift%FrameSamples, Frame{}
}

func (s *uplinkSender) finished() bool { return s.frame == s.mode.frames(Versions) }

func (s *uplinkSender) play(t *Tables, out *Frame) {
	copy(out[:s.shift], s.previous[FrameSamples-s.shift:])
	t.uplinkFrame(&s.previous, &s.coded, s.mode, s.frame)
	copy(out[s.shift:], s.previous[:])
	s.frame++
}
