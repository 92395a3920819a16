package control

import "sync"

// backlog is how far a subscriber may fall behind before it is cut off.
const backlog = 256

// Hub passes events to subscribers without ever waiting for one. The zero Hub
// is ready for use.
type Hub struct {
	mu          sync.Mutex
	subscribers map[chan Event]struct{}
}

// Subscribe returns the events from now on. The channel is closed by cancel, or
// if its reader falls behind, so that a gap never goes unnoticed.
func (h *Hub) Subscribe() (events <-chan Event, cancel func()) {
	channel := make(chan Event, backlog)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.subscribers == nil {
		h.subscribers = map[chan Event]struct{}{}
	}
	h.subscribers[channel] = struct{}{}
	return channel, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.drop(channel)
	}
}

// Publish gives an event to every subscriber.
func (h *Hub) Publish(event Event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for channel := range h.subscribers {
		select {
		case channel <- event:
		default:
			h.drop(channel)
		}
	}
}

func (h *Hub) drop(channel chan Event) {
	if _, subscribed := h.subscribers[channel]; subscribed {
		delete(h.subscribers, channel)
		close(channel)
	}
}
