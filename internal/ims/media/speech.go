package media

import "github.com/ecall/ecall/internal/ims/rtpio"

// speechStream is the session's speech while it has a line.
type speechStream struct{ speech *rtpio.Speech }

func speechEncoding(codec rtpio.Codec) string { return codec.String() + "/8000" }

func speechFormats(l line) []format {
	return l.find(speechEncoding(rtpio.PCMA), speechEncoding(rtpio.PCMU))
}

func (s speechStream) line(formats ...format) line {
	l := line{kind: "audio", protocol: rtpProfile, port: s.speech.Port()}
	for _, f := range formats {
		l.addFormat(f.payloadType, f.encoding, "")
	}
	l.add("ptime", "20")
	return l
}

func (s speechStream) offer() line {
	static := func(codec rtpio.Codec) format {
		return format{payloadType: uint8(codec), encoding: speechEncoding(codec)}
	}
	return s.line(static(rtpio.PCMA), static(rtpio.PCMU))
}

func (s speechStream) answer(theirs line) line { return s.line(speechFormats(theirs)[0]) }

func (s speechStream) apply(a agreement) error {
	chosen, codec := speechFormats(a.theirs)[0], rtpio.PCMA
	if chosen.encoding == speechEncoding(rtpio.PCMU) {
		codec = rtpio.PCMU
	}
	s.speech.Configure(rtpio.SpeechParams{
		Peer: a.theirs.peer(), Codec: codec, PayloadType: chosen.payloadType, Send: a.flow.has(Send), Receive: a.flow.has(Receive),
	})
	return nil
}

// close leaves the stream open and silent: the audio loop keeps time by it.
func (s speechStream) close() { s.speech.Configure(rtpio.SpeechParams{}) }
