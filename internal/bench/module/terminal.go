package module

import (
	"strings"
	"time"
)

const (
	longestCommand = 2048
	mostQueued     = 32
	escape         = 0x1b
	controlZ       = 0x1a
)

// terminal is the state of the command line.
type terminal struct {
	typed  []byte
	queued []string // lines that came while the module was busy
	busy   bool
	turn   int // makes the timer of an aborted command void
	// interrupt, if set, takes any character that comes during a command.
	interrupt func()
	// payload, if set, takes the text typed after a prompt.
	payload func(text string) result
	// held is an unsolicited line kept for the middle of the next reply.
	held string
}

func (m *Module) receiveText(from *port, data []byte) {
	from.readOn()
	for _, b := range data {
		if from != m.at || m.down || m.has(Mute) {
			return
		}
		m.receiveByte(b)
	}
}

func (m *Module) receiveByte(b byte) {
	switch {
	case b == '\n':
	case m.interrupt != nil:
		m.interrupt()
	case m.payload != nil && (b == controlZ || b == escape):
		take, text := m.payload, string(m.typed)
		m.payload, m.typed = nil, nil
		notify(m.config.Observer.Command, text)
		if b == escape {
			m.finish(ok)
		} else {
			m.finish(take(text))
		}
	case b == '\r' && m.payload == nil:
		line := string(m.typed)
		m.typed = nil
		if start := strings.Index(strings.ToUpper(line), "AT"); start >= 0 && len(m.queued) < mostQueued {
			m.queued = append(m.queued, line[start:])
			m.nextCommand()
		}
	case len(m.typed) < longestCommand && b >= ' ' && b <= '~':
		m.typed = append(m.typed, b)
	}
}

func (m *Module) nextCommand() {
	if m.busy || len(m.queued) == 0 {
		return
	}
	line := m.queued[0]
	m.queued, m.busy = m.queued[1:], true
	notify(m.config.Observer.Command, line)
	if m.has(RebootOnCommand) {
		delete(m.quirks, RebootOnCommand)
		m.reboot(false)
		return
	}
	if m.echo {
		m.write(line + "\r")
	}
	delay := m.delay
	if m.strikes(LateReplies) {
		delay += lateBy
	}
	if delay == 0 {
		m.finish(m.execute(line[len("AT"):]))
	} else {
		m.takes(delay, func() result { return m.execute(line[len("AT"):]) })
	}
}

// takes gives a command its result after a while.
func (m *Module) takes(delay time.Duration, outcome func() result) result {
	turn := m.turn
	m.later(delay, func() {
		if turn == m.turn {
			m.finish(outcome())
		}
	})
	return pending
}

func (m *Module) finish(outcome result) {
	if outcome == pending {
		return
	}
	m.releaseHeld()
	if outcome != silence {
		m.say(string(outcome))
	}
	m.turn++
	m.busy, m.interrupt = false, nil
	m.nextCommand()
}
