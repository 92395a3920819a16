package video

import "time"

const (
	reorderWait    = 200 * time.Millisecond
	reorderPackets = 128
)

type packet struct {
	ssrc      uint32
	sequence  uint16
	timestamp uint32
	marker    bool
	payload   []byte
	arrived   time.Time
}

// reorderer puts packets in sequence. It needs no timer: video keeps coming,
// and a gap is given up when a later packet finds it overdue.
type reorderer struct {
	deliver func(packet)
	lose    func()
	ssrc    uint32
	next    uint16
	held    map[uint16]packet
}

func (r *reorderer) add(p packet) {
	lead := int16(p.sequence - r.next)
	if r.held == nil || p.ssrc != r.ssrc || lead < -reorderPackets || lead > 2*reorderPackets {
		r.flush()
		r.lose()
		r.ssrc, r.next, r.held = p.ssrc, p.sequence, map[uint16]packet{}
	} else if lead < 0 {
		return
	}
	r.held[p.sequence] = p
	for len(r.held) > 0 {
		if _, have := r.held[r.next]; !have && !r.overdue(p.arrived) {
			return
		}
		r.advance()
	}
}

func (r *reorderer) overdue(now time.Time) bool {
	for _, p := range r.held {
		if now.Sub(p.arrived) > reorderWait {
			return true
		}
	}
	return len(r.held) > reorderPackets
}

func (r *reorderer) flush() {
	for len(r.held) > 0 {
		r.advance()
	}
}

func (r *reorderer) advance() {
	if p, have := r.held[r.next]; have {
		delete(r.held, r.next)
		r.deliver(p)
	} else {
		r.lose()
	}
	r.next++
}
