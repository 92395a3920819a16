package media

import (
	"fmt"

	"github.com/ecall/ecall/internal/ims/msrp"
)

const maxOutbox = 32

// messageStream is session messaging (RFC 4975).
type messageStream struct {
	*connection
	outbox chan string
	// pending counts the messages whose fate is yet to be reported.
	pending int
}

func (s *Session) openMessage(sl *slot) *messageStream {
	return &messageStream{connection: s.newConnection(sl), outbox: make(chan string, maxOutbox)}
}

func (m *messageStream) offer() line { return m.line(msrp.AcceptTypes) }

func (m *messageStream) answer(theirs line) line {
	m.listenFor(theirs)
	return m.offer()
}

func (m *messageStream) apply(a agreement) error {
	// Call makes a flood wait in the connection, not in the loop's queue.
	show := func(text string) { m.s.loop.Call(func() { m.s.config.Emit(MessageReceived{text}) }) }
	return m.start(a.theirs, msrp.Config{OnText: show}, m.deliver)
}

func (m *messageStream) deliver(session *msrp.Session) error {
	for {
		select {
		case text := <-m.outbox:
			var event Event = MessageDelivered{text}
			if err := session.SendText(m.ctx, text); err != nil {
				event = Failed{Medium: Message, Err: err}
			}
			m.s.post(m.sl, func() {
				m.pending--
				m.s.config.Emit(event)
			})
		case <-session.Done():
			linger(m.ctx.Done())
			return session.Err()
		case <-m.ctx.Done():
			return nil
		}
	}
}

func (m *messageStream) say(text string) error {
	select {
	case m.outbox <- text:
		m.pending++
		return nil
	default:
		return fmt.Errorf("%d messages are already waiting to be sent", maxOutbox)
	}
}

func (m *messageStream) unsent(state State) {
	for range m.pending {
		m.s.config.Emit(Failed{Medium: Message, Err: whyUnsent(state)})
	}
}
