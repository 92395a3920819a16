package audio

import "sync"

// Part is something that can be faulty.
type Part string

// The parts.
const (
	PartNetwork     Part = "network"
	PartMicrophone  Part = "microphone"
	PartLoudspeaker Part = "loudspeaker"
	PartModem       Part = "modem"
)

// health passes on changes only, so a device that stays dead does not flood the log.
type health struct {
	notify func(Part, error)
	mu     sync.Mutex
	faulty map[Part]bool
}

func (h *health) report(part Part, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if was, known := h.faulty[part]; known && was == (err != nil) {
		return
	}
	h.faulty[part] = err != nil
	if h.notify != nil {
		h.notify(part, err)
	}
}

func (h *health) isFaulty(part Part) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.faulty[part]
}
