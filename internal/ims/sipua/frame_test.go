package sipua

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/emiago/sipgo/sip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const headers = "INFO sip:a@b SIP/2.0\r\nVia: SIP/2.0/TCP b;branch=z9hG4bK1\r\nFrom: <sip:c@d>;tag=1\r\nTo: <sip:a@b>\r\nCall-ID: e\r\nCSeq: 1 INFO\r\n"

func info(content string) string {
	return fmt.Sprintf("%sl : %d\r\n\r\n%s", headers, len(content), content)
}

func TestStreamSurvivesWhatItCanSkip(t *testing.T) {
	const awkward = "\x00\r\n\r\nContent-Length: 9\r\n"
	stream := "\r\n\r\n" + info(awkward) + info(strings.Repeat("x", MaxMessage)) + headers + "no colon\r\n\r\n" + "\r\n" + info("")
	r := bufio.NewReader(iotest.OneByteReader(strings.NewReader(stream)))
	for _, want := range []struct {
		content string
		refusal int
	}{{awkward, 0}, {"", 513}, {"", 400}, {"", 0}} {
		frame, err := readFrame(r)
		require.NoError(t, err)
		message, refusal := parse(frame)
		require.NotNil(t, message)
		assert.Equal(t, want.content, string(message.Body()))
		assert.Equal(t, want.refusal, refusal)
	}
	_, err := readFrame(r)
	assert.ErrorIs(t, err, io.EOF)
}

func TestStreamWithoutAnEndIsGivenUp(t *testing.T) {
	for _, rest := range []string{strings.Repeat("x", 2*MaxMessage), strings.Repeat("a: b\r\n", MaxMessage), "l: -1\r\n\r\n", "l: 4294967295\r\n\r\n"} {
		_, err := readFrame(bufio.NewReader(strings.NewReader(headers + rest)))
		assert.ErrorIs(t, err, errFraming)
	}
}

func FuzzFrames(f *testing.F) {
	f.Add(info("body") + info(""))
	f.Add(strings.Replace(info(""), "INFO sip:a@b SIP/2.0", "SIP/2.0 200 OK", 1))
	f.Fuzz(func(t *testing.T, stream string) {
		r := bufio.NewReader(strings.NewReader(stream))
		for frame, err := []byte(stream), error(nil); err == nil; frame, err = readFrame(r) { // first as a datagram
			message, _ := parse(frame)
			if message == nil {
				continue
			}
			require.LessOrEqual(t, len(message.Body()), MaxMessage)
			require.NotEmpty(t, clientKey(message))
			if request, ok := message.(*sip.Request); ok {
				require.NotEmpty(t, serverKey(request, request.Method))
				require.NotEmpty(t, sip.NewResponseFromRequest(request, 400, "", nil).String())
			}
		}
	})
}
