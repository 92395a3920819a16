package media

import (
	"context"
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/ims/video"
)

const handsetOffer = `v=0
o=desk 7 7 IN IP4 127.0.0.1
s=call
c=IN IP4 127.0.0.1
t=0 0
m=audio 4000 RTP/AVP 96 0 8 101
a=rtpmap:96 AMR-WB/16000
a=rtpmap:101 telephone-event/8000
m=text 4002 RTP/AVP 98
a=rtpmap:98 T140/1000
a=fmtp:98 cps=20
m=video 4004 RTP/AVP 100 101 102
a=rtpmap:100 H264/90000
a=rtpmap:101 H264/90000
a=fmtp:101 profile-level-id=640c1f; packetization-mode=1
a=rtpmap:102 H264/90000
a=fmtp:102 packetization-mode=1;profile-level-id=42e00c
a=recvonly
m=message 4006 TCP/MSRP *
a=accept-types:message/cpim
a=path:msrp://127.0.0.1:4006/abc;tcp
a=setup:actpass
m=message 4008 TCP/MSRP *
a=recvonly
a=path:msrp://127.0.0.1:4008/def;tcp
a=file-selector:name:"/etc/passwd"
a=file-transfer-id:1
m=audio 4010 RTP/AVP 8`

// withSession runs a test on the loop of a session that allows everything.
func withSession(t *testing.T, test func(*Session)) {
	synctest.Test(t, func(t *testing.T) {
		loop := sipua.NewLoop(slog.Default())
		s, err := Open(loop, Config{
			Options: Options{Camera: video.Clip(nil)}, Network: memnet.New(1), Local: netip.MustParseAddr("127.0.0.1"),
			Policy: func(Medium) Policy { return Allow }, Emit: func(Event) {},
		})
		require.NoError(t, err)
		ctx, cancel := context.WithCancel(t.Context())
		loop.Post(func() {
			defer cancel()
			assert.NotPanics(t, func() { test(s) })
		})
		loop.Run(ctx, func() { s.Close(Closed) })
	})
}

func TestAnswerToAHandset(t *testing.T) {
	withSession(t, func(s *Session) {
		answer, err := s.Answer([]byte(handsetOffer))
		assert.NoError(t, err)
		sections := strings.Split(strings.ReplaceAll(string(answer), "\r\n", "|"), "m=")[1:]
		for i, want := range []string{
			`^audio [1-9]\d* RTP/AVP 0\|.*sendrecv`,
			`^text [1-9]\d* RTP/AVP 98\|a=rtpmap:98 t140/1000\|a=sendrecv`,
			`^video [1-9]\d* RTP/AVP 102\|.*profile-level-id=42e00c.*sendonly`,
			`^message 9 TCP/MSRP \*\|.*setup:active`,
			`^message 0 TCP/MSRP \*\|.*file-transfer-id:1`,
			`^audio 0 RTP/AVP 8\|$`,
		} {
			assert.Regexp(t, want, sections[i])
		}
		again, err := s.Answer([]byte(handsetOffer))
		assert.NoError(t, err)
		assert.Equal(t, string(answer), string(again), "nothing has changed, so nor does the version")
	})
}

func TestAnswerThatLeavesLinesOut(t *testing.T) {
	withSession(t, func(s *Session) {
		s.Propose([]Medium{Text})
		s.Offer()
		speech, _, _ := strings.Cut(handsetOffer, "m=text")
		assert.NoError(t, s.TakeAnswer([]byte(speech)))
		assert.Equal(t, []Status{{Medium: Speech, State: Accepted, Direction: Both}, {Medium: Text, State: Rejected}}, s.Controls().Status())
	})
}

func FuzzOfferAndAnswer(f *testing.F) {
	f.Add(handsetOffer, strings.ReplaceAll(handsetOffer, " 400", " 0"))
	f.Add(handsetOffer, strings.Replace(handsetOffer, "m=text", "m=video", 1))
	f.Fuzz(func(t *testing.T, first, second string) {
		withSession(t, func(s *Session) {
			for _, offer := range []string{first, second} {
				if answer, err := s.Answer([]byte(offer)); err == nil {
					offered, _ := parseDescription([]byte(offer))
					assert.Equal(t, len(offered), strings.Count(string(answer), "\r\nm="))
				}
			}
			s.Offer()
			_ = s.TakeAnswer([]byte(first)) // it need only not panic
		})
	})
}
