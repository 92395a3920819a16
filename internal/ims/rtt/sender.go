package rtt

import (
	"slices"
	"time"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

const (
	bufferTime  = 300 * time.Millisecond
	generations = 2
	// maxBlock lets the primary and its generations share one packet.
	maxBlock = (rtpio.MaxPayload - generations*redHeaderSize - 1) / (generations + 1)
	// The cps limit is a mean over rateSeconds (RFC 4103, section 6).
	rateSeconds = 10
)

type spending struct {
	at         time.Time
	characters int
}

// sender makes the packets of RFC 4103, section 5.
type sender struct {
	earlier []block
	// owed is the empty packets still to send before falling idle.
	owed  int
	idle  bool
	spent []spending
}

// transmit sends the first text after a pause at once, and then a packet
// every bufferTime until there is nothing left to say or repeat.
func (s *Stream) transmit() {
	sender := sender{idle: true}
	for {
		now := time.Now()
		s.mu.Lock()
		params := s.params
		var text []byte
		if params.Send {
			text, s.backlog = sender.ration(s.backlog, params.CPS, now)
		}
		waiting := len(s.backlog) > 0
		s.mu.Unlock()

		switch {
		case params.Send && (len(text) > 0 || sender.owed > 0):
			packet := sender.packet(params.Types, block{s.Timestamp(now), text})
			packet.Sampled = now
			if s.Send(packet) != nil {
				return
			}
		case !params.Send || !waiting:
			select {
			case <-s.wake:
				continue
			case <-s.Done():
				return
			}
		}
		if !s.Sleep(bufferTime) {
			return
		}
	}
}

// ration cuts from the backlog as much as the peer's rate allows.
func (s *sender) ration(backlog []byte, cps int, now time.Time) (text, rest []byte) {
	s.spent = slices.DeleteFunc(s.spent, func(old spending) bool { return now.Sub(old.at) >= rateSeconds*time.Second })
	allowance := min(cps, maxBacklog) * rateSeconds
	for _, recent := range s.spent {
		allowance -= recent.characters
	}
	size, characters := wholeCharacters(backlog, allowance, maxBlock)
	if characters > 0 {
		s.spent = append(s.spent, spending{now, characters})
	}
	return backlog[:size], backlog[size:]
}

func (s *sender) packet(types PayloadTypes, primary block) rtpio.Outgoing {
	packet := rtpio.Outgoing{PayloadType: types.T140, Marker: s.idle && len(primary.text) > 0, Timestamp: primary.timestamp, Payload: primary.text}
	if s.earlier == nil {
		// Receivers learn the number of generations from the first packets.
		for age := uint32(generations); age > 0; age-- {
			s.earlier = append(s.earlier, block{timestamp: primary.timestamp - age*uint32(bufferTime.Milliseconds())})
		}
	}
	trailing := 1
	if types.Red != 0 {
		packet.PayloadType, packet.Payload = types.Red, marshalRed(types.T140, s.earlier, primary)
		trailing = generations
	}
	s.earlier = append(s.earlier[1:], primary)
	if s.owed--; len(primary.text) > 0 {
		s.owed = trailing
	}
	s.idle = len(primary.text) == 0
	return packet
}
