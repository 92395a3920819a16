package rtt

import (
	"unicode"
	"unicode/utf8"
)

// Where in a control function (ISO 6429) the text has got to.
type escapeState uint8

const (
	inText escapeState = iota
	inEscape
	inIntermediates
	inSequence
	inString
)

const (
	bell             = '\a'
	escape           = '\x1b'
	sequenceIntro    = '\u009b'
	stringTerminator = '\u009c'
	// maxControl stops an unfinished control from swallowing the conversation.
	maxControl = 256
)

// screen turns T.140 into text that cannot drive a terminal. Its state spans
// blocks, as characters and control functions may.
type screen struct {
	partial       []byte
	state         escapeState
	controlLength int
	afterReturn   bool
	erasable      int64
	text          []byte
}

func (s *screen) take() string {
	text := string(s.text)
	s.text = s.text[:0]
	return text
}

func (s *screen) lose() {
	s.partial, s.state, s.afterReturn = nil, inText, false
	s.show(LossMark)
}

func (s *screen) write(block []byte) {
	s.partial = append(s.partial, block...)
	for utf8.FullRune(s.partial) {
		r, width := utf8.DecodeRune(s.partial)
		s.partial = s.partial[width:]
		if !s.swallow(r) {
			s.interpret(r)
		}
	}
}

func (s *screen) interpret(r rune) {
	afterReturn := s.afterReturn
	s.afterReturn = r == '\r'
	switch {
	case r == '\n' && afterReturn:
	case endsLine(r):
		s.show(NewLine)
	case r == '\t':
		s.show(' ')
	case r == Erase && s.erasable > 0:
		s.text = append(s.text, Erase)
		s.erasable--
	case r != byteOrderMark && !unicode.In(r, unicode.Cc, unicode.Bidi_Control):
		s.show(r)
	}
}

func (s *screen) show(r rune) {
	s.text = utf8.AppendRune(s.text, r)
	s.erasable++
}

func endsLine(r rune) bool {
	return r == '\n' || r == '\r' || r == lineSeparator || r == paragraphSeparator
}

// swallow reports whether a character belongs to a control function.
func (s *screen) swallow(r rune) bool {
	if s.state == inEscape && r >= '@' && r <= '_' {
		s.state = inText
		s.swallow(r + 0x40) // the C1 control that the pair stands for
		return true
	}
	if s.controlLength++; s.controlLength > maxControl || endsLine(r) {
		s.state = inText
	}
	if s.state == inText {
		s.controlLength = 0
	}
	switch {
	case r == escape:
		s.state = inEscape
	case r == sequenceIntro:
		s.state = inSequence
	case r == '\u0090' || r == '\u0098' || r >= '\u009d' && r <= '\u009f':
		s.state = inString
	case s.state == inText:
		return false
	case s.state == inString:
		if r == stringTerminator || r == bell {
			s.state = inText
		}
	case r < ' ' || r > '~':
		s.state = inText
		return false
	case s.state == inSequence && r < '@':
	case s.state != inSequence && r < '0':
		s.state = inIntermediates
	default:
		s.state = inText
	}
	return true
}
