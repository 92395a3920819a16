package modem

// A messageRun follows consecutive control messages, which come every 400 ms.
// A message lost from the middle does not break it.
type messageRun struct {
	last     burst
	locked   int // messages with the same timing and polarity
	equal    int // messages equal to the last
	reliable int // those of them that were reliable
}

// timingSlack allows for clock drift and for a codec's jitter, in samples.
const timingSlack = 4

func (r *messageRun) add(b burst) {
	gap := b.at - r.last.at
	offBeat := (gap+messageSamples/2)%messageSamples - messageSamples/2
	switch {
	case r.locked == 0 || b.inverted != r.last.inverted || abs(offBeat) > trackingSpan:
		*r = messageRun{}
	case abs(offBeat) > timingSlack && r.locked < lockMessages:
		r.locked = 0 // only a lock that is held may follow a jump
	}
	if b.control != r.last.control {
		r.equal, r.reliable = 0, 0
	}
	r.last = b
	r.locked++
	r.equal++
	if b.reliable {
		r.reliable++
	}
}

// expire forgets the run once too many messages have been missed, and reports
// whether it just did.
func (r *messageRun) expire(now int64) bool {
	if r.locked == 0 || now < r.last.at+(lockMisses+1)*messageSamples+trackingSpan+FrameSamples {
		return false
	}
	*r = messageRun{}
	return true
}
