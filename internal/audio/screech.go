package audio

const (
	// maxScreechMute outlasts five link-layer and five higher-layer ACKs.
	maxScreechMute = 5 * framesPerSec
	// quietToRearm is the pause in signalling after which it is muted afresh.
	quietToRearm = 2 * framesPerSec
	// screechDivisor takes 12 dB off signalling that can be muted no longer.
	screechDivisor = 4
)

// screechGate keeps the PSAP's modem off the loudspeaker, but only for so
// long: endless signalling, or a mistaken detector, must not cost the speech.
type screechGate struct{ muted, quiet int }

// mutes is given every frame. It may turn the frame down instead of muting it.
func (g *screechGate) mutes(frame *Frame, signalling, speech bool) bool {
	if !signalling {
		if g.quiet = min(g.quiet+1, quietToRearm); g.quiet == quietToRearm {
			g.muted = 0
		}
		return false
	}
	g.quiet = 0
	if g.muted < maxScreechMute {
		if speech {
			g.muted++
		}
		return true
	}
	for i := range frame {
		frame[i] /= screechDivisor
	}
	return false
}
