package media

import (
	"fmt"
	"strconv"

	"github.com/ecall/ecall/internal/ims/rtt"
)

const (
	t140       = "t140/1000"
	redundancy = "red/1000"
)

// textStream is real-time text (RFC 4103).
type textStream struct {
	*rtt.Stream
	s *Session
	// held is true while text waits for the stream to be accepted.
	held, started bool
}

func (s *Session) openText(sl *slot) (stream, error) {
	text, err := rtt.Open(s.call, func(text string) { s.post(sl, func() { s.config.Emit(TextReceived{text}) }) })
	return &textStream{Stream: text, s: s}, err
}

func textTypes(l line) rtt.PayloadTypes {
	types := rtt.PayloadTypes{T140: l.find(t140)[0].payloadType}
	if red := l.find(redundancy); len(red) > 0 {
		types.Red = red[0].payloadType
	}
	return types
}

func (t *textStream) line(types rtt.PayloadTypes) line {
	l := line{kind: "text", protocol: rtpProfile, port: t.Port()}
	if types.Red != 0 {
		l.addFormat(types.Red, redundancy, fmt.Sprintf("%[1]d/%[1]d/%[1]d", types.T140))
	}
	l.addFormat(types.T140, t140, "")
	return l
}

func (t *textStream) offer() line { return t.line(rtt.PayloadTypes{T140: 111, Red: 112}) }

func (t *textStream) answer(theirs line) line { return t.line(textTypes(theirs)) }

func (t *textStream) apply(a agreement) error {
	cps, _ := strconv.ParseUint(a.theirs.find(t140)[0].parameter("cps"), 10, 16) // without one the default holds
	t.Configure(rtt.Params{
		Peer: a.theirs.peer(), Types: textTypes(a.theirs), LocalTypes: textTypes(a.ours), CPS: int(cps),
		Send: a.flow.has(Send), Receive: a.flow.has(Receive),
	})
	t.held, t.started = false, true
	return nil
}

func (t *textStream) say(text string) error {
	t.held = !t.started
	return t.Type(text)
}

func (t *textStream) unsent(state State) {
	if t.held {
		t.s.config.Emit(Failed{Medium: Text, Err: whyUnsent(state)})
	}
}

func (t *textStream) close() { t.Close() }
