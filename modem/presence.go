package modem

const (
	// presenceWindow is as much tone as has arrived two frames after its onset at worst.
	presenceWindow = 240
	presencePurity = 0.85
	// clearPreamble is a quality that speech does not reach; after a tone, less will do.
	clearPreamble, expectedPreamble = 0.7, 0.45
)

// A presence guesses early whether the line carries control messages.
type presence struct {
	recent [presenceWindow]int16
	tone   bool
	until  int64
}

// push takes the frame that l has just heard.
func (p *presence) push(in *Frame, l *listener) {
	copy(p.recent[:], p.recent[FrameSamples:])
	copy(p.recent[presenceWindow-FrameSamples:], in[:])
	tone := purity(p.recent[:], Fast) >= presencePurity
	// Only the onset counts, or a steady 500 Hz would silence the loudspeaker for good.
	if tone && !p.tone {
		p.hold(l.now + syncSamples)
	}
	p.tone = tone
	quality := abs(l.pending.preamble.quality)
	if l.waiting && (quality >= clearPreamble || quality >= expectedPreamble && l.now <= p.until) {
		p.hold(l.pending.at + messageSamples + FrameSamples)
	}
}

// heard holds on after a message until the next one's tone has had its chance.
func (p *presence) heard(b burst) { p.hold(b.at + messageSamples + toneSamples + FrameSamples) }

func (p *presence) hold(until int64) { p.until = max(p.until, until) }
