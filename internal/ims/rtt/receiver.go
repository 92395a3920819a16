package rtt

import "time"

const (
	// reorderWait is how long text waits for a missing block before it.
	reorderWait = time.Second
	// maxGap is the longest believable run of lost packets. A jump beyond it
	// is shown as one loss, so no packet can fill the screen with marks.
	maxGap = 64
)

// arrival is a packet's blocks: the last is its own, the one before that the
// previous packet's, and so on.
type arrival struct {
	ssrc     uint32
	sequence uint16
	blocks   [][]byte
}

type heldBlock struct {
	text  []byte
	until time.Time
}

// receiver puts blocks in order, each once, and marks those that never came.
type receiver struct {
	ssrc uint32
	next uint16
	held map[uint16]heldBlock
	// usual is the number of blocks in a packet, once two in a row agree.
	usual, previous int
	screen          screen
}

func (r *receiver) add(packet arrival, now time.Time) {
	blocks := packet.blocks[max(len(packet.blocks)-maxGap, 0):]
	lead := int16(packet.sequence - r.next)
	if known := r.held != nil && packet.ssrc == r.ssrc; !known || lead > maxGap || lead < -maxGap {
		r.flush()
		if known {
			r.screen.lose()
		}
		*r = receiver{ssrc: packet.ssrc, next: packet.sequence - uint16(len(blocks)-1), held: map[uint16]heldBlock{}, screen: r.screen}
	}
	if len(blocks) == r.previous {
		r.usual = len(blocks)
	}
	r.previous = len(blocks)
	// A sender leaves out generations from before a long pause. They were
	// empty (RFC 4103, section 5.2).
	if omitted := r.usual - len(blocks); omitted > 0 && len(blocks[len(blocks)-1]) > 0 {
		blocks = append(make([][]byte, omitted), blocks...)
	}
	for i, text := range blocks {
		sequence := packet.sequence - uint16(len(blocks)-1-i)
		if _, have := r.held[sequence]; !have && int16(sequence-r.next) >= 0 {
			r.held[sequence] = heldBlock{text, now.Add(reorderWait)}
		}
	}
	r.release(now)
}

// deadline is when to stop waiting for the first missing block.
func (r *receiver) deadline() (first time.Time, waiting bool) {
	for _, block := range r.held {
		if !waiting || block.until.Before(first) {
			first, waiting = block.until, true
		}
	}
	return first, waiting
}

func (r *receiver) release(now time.Time) {
	for len(r.held) > 0 {
		if _, have := r.held[r.next]; !have {
			if deadline, _ := r.deadline(); now.Before(deadline) {
				return
			}
		}
		r.advance()
	}
}

func (r *receiver) flush() {
	for len(r.held) > 0 {
		r.advance()
	}
}

func (r *receiver) advance() {
	if block, have := r.held[r.next]; have {
		r.screen.write(block.text)
	} else {
		r.screen.lose()
	}
	delete(r.held, r.next)
	r.next++
}
