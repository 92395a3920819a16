package video

import "github.com/pion/rtp/codecs"

// The bits of an FU-A header.
const (
	fragmentStart = 0x80
	fragmentEnd   = 0x40
)

// assembler makes whole pictures from packets in sequence. It adds the checks
// that pion's depacketiser leaves out: size, and fragments without a start.
type assembler struct {
	// emit returns false if it had to drop the picture.
	emit func(annexB []byte) bool
	gate keyGate

	depacketiser codecs.H264Packet
	timestamp    uint32
	picture      []byte
	size         int
	inFragment   bool
}

func (a *assembler) add(p packet) {
	if len(p.payload) == 0 {
		return
	}
	if p.timestamp != a.timestamp {
		a.finish() // the marker bit is only a hint
		a.timestamp = p.timestamp
	}
	if !a.absorb(p.payload) {
		a.lose()
	} else if p.marker {
		a.finish()
	}
}

func (a *assembler) absorb(payload []byte) bool {
	fragment := nalType(payload) == nalFragment && len(payload) > 1
	if continues := fragment && payload[1]&fragmentStart == 0; continues != a.inFragment {
		return false
	}
	a.inFragment = fragment && payload[1]&fragmentEnd == 0
	units, err := a.depacketiser.Unmarshal(payload)
	a.picture = append(a.picture, units...)
	a.size += len(payload)
	return err == nil && max(a.size, len(a.picture)) <= maxPicture
}

func (a *assembler) finish() {
	if a.inFragment {
		a.lose()
	} else if picture := a.gate.pass(a.picture); len(picture) > 0 && !a.emit(picture) {
		a.gate.open = false
	}
	a.picture, a.size = nil, 0
}

// lose drops the picture in hand, and all that would depend on it.
func (a *assembler) lose() {
	a.gate.remember(a.picture)
	*a = assembler{emit: a.emit, gate: a.gate, timestamp: a.timestamp}
	a.gate.open = false
}
