package msrp

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOneChunk(t *testing.T) {
	const plain = "Content-Type: text/plain"
	for name, c := range map[string]struct{ headers, body, status, text string }{
		"plain":           {"Byte-Range: 1-5/5\n" + plain, "hello", "200", "hello"},
		"no range":        {"content-type: TEXT/Plain; charset=\"UTF-8\"", "grüß\ndich", "200", "grüß\ndich"},
		"latin-1":         {plain + ";charset=ISO-8859-1", "gr\xfc\xdf", "200", "grüß"},
		"escape":          {plain, "a\x1b[2J\u202e\xff", "200", "a\uFFFD[2J\uFFFD\uFFFD"},
		"false end line":  {plain, "a\n-------t1234$\n-------t123$ b", "200", "a\n-------t1234$\n-------t123$ b"},
		"cpim":            {"Content-Type: message/cpim", "From: <sip:a@example.com>\n\n" + plain + "\n\nhi\n\nthere", "200", "hi\n\nthere"},
		"cpim, one block": {"Content-Type: message/cpim", "From: <sip:a@example.com>\n" + plain + "\n\nhi", "200", "hi"},
		"cpim, no end":    {"Content-Type: message/cpim", "From: <sip:a@example.com>", "400", ""},
		"cpim, picture":   {"Content-Type: message/cpim", "To: <sip:a@example.com>\n\nContent-Type: image/png\n\nx", "415", ""},
		"mixed":           {"Content-Type: multipart/mixed;boundary=b", "--b\n\none\n--b\nContent-Type: image/png\n\nx\n--b\n" + plain + "\n\ntwo\n--b--", "200", "one\ntwo"},
		"alternative":     {"Content-Type: multipart/alternative;boundary=b", "--b\nContent-Type: text/html\n\n<b>\n--b\n\none\n--b\n\ntwo\n--b--", "200", "one"},
		"deep nesting":    {"Content-Type: message/cpim", strings.Repeat("Content-Type: message/cpim\n\n", 50), "400", ""},
		"picture":         {"Content-Type: image/png", "x", "415", ""},
		"declared large":  {"Byte-Range: 1-*/99999999999\n" + plain, "x", "413", ""},
		"really large":    {plain, strings.Repeat("x", maxText+1), "413", ""},
		"range from 0":    {"Byte-Range: 0-1/1\n" + plain, "x", "400", ""},
		"cut short":       {"Byte-Range: 1-*/9\n" + plain, "x", "400", ""},
		"no response":     {"Failure-Report: no\n" + plain, "x", "", "x"},
		"only failures":   {"Failure-Report: partial\n" + plain, "x", "", "x"},
		"a failure":       {"Failure-Report: partial\nContent-Type: a/b", "x", "415", ""},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				texts, onText := collect()
				_, peer := scripted(t, Config{OnText: onText})
				assert.Equal(t, c.status, peer.send("Message-ID: m001\n"+c.headers, c.body, "$"))
				if c.text != "" {
					assert.Equal(t, c.text, <-texts)
				}
				assert.Equal(t, "200", peer.send("Message-ID: m002\n"+plain, "still here", "$"))
				assert.Equal(t, "still here", <-texts)
			})
		})
	}
}

func TestChunksInterleavedOutOfOrderAndAborted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		texts, onText := collect()
		_, peer := scripted(t, Config{OnText: onText})
		for _, c := range [][4]string{
			{"aaaa", "7-9/9", "ghi", "$"}, {"bbbb", "1-*/*", "never", "+"}, {"aaaa", "1-*/9", "abc", "+"},
			{"bbbb", "6-*/*", "", "#"}, {"aaaa", "3-6/9", "cdef", "+"},
		} {
			assert.Empty(t, texts)
			assert.Equal(t, "200", peer.send(fmt.Sprintf("Message-ID: %s\nByte-Range: %s\nContent-Type: text/plain", c[0], c[1]), c[2], c[3]))
		}
		assert.Equal(t, "abcdefghi", <-texts)
	})
}

func TestReportsAndUnknownMethods(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, peer := scripted(t, Config{OnText: func(string) {}})
		peer.say("MSRP t123 SEND\n" + fromFar + "Message-ID: m001\nSuccess-Report: yes\nContent-Type: text/plain\n\nhi\n-------t123$\n")
		heard := peer.hear()
		id := find(`MSRP (\w+) REPORT`, heard)
		assert.Equal(t, "MSRP t123 200 OK\n"+toFar+"-------t123$\nMSRP "+id+" REPORT\n"+toFar+
			"Message-ID: m001\nByte-Range: 1-2/2\nStatus: 000 200 OK\n-------"+id+"$\n", heard)

		peer.say("MSRP t124 REPORT\n" + fromFar + "Message-ID: nope\nStatus: 000 200 OK\n-------t124$\n")
		assert.Empty(t, peer.hear())
		peer.say("MSRP t125 NICKNAME\n" + fromFar + "-------t125$\n")
		assert.Contains(t, peer.hear(), "MSRP t125 501")
	})
}

func TestBrokenPeerEndsTheSession(t *testing.T) {
	const open = "MSRP t123 SEND\n" + fromFar + "Message-ID: m001\nContent-Type: text/plain\n\n"
	for name, c := range map[string]struct {
		says string
		want error
	}{
		"not MSRP":        {"GET / HTTP/1.1\n\n", errMalformed},
		"endless line":    {strings.Repeat("x", 2*maxLine), errMalformed},
		"endless headers": {"MSRP t123 SEND\n" + strings.Repeat("A: b\n", 99), errMalformed},
		"no path":         {"MSRP t123 SEND\n-------t123$\n", errMalformed},
		"stalls in body":  {open + "abc", os.ErrDeadlineExceeded},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				session, peer := scripted(t, Config{OnText: func(string) {}})
				time.Sleep(time.Hour)
				require.NoError(t, session.Err(), "silence between frames is fine")
				peer.say(c.says)
				<-session.Done()
				assert.ErrorIs(t, session.Err(), c.want)
			})
		})
	}
	t.Run("endless body", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			session, peer := scripted(t, Config{OnText: func(string) {}})
			peer.say(open)
			n, _ := io.Copy(peer.conn, zeros{})
			assert.Less(t, n, int64(maxDiscard+1<<20))
			assert.ErrorContains(t, session.Err(), "refused")
			assert.Contains(t, peer.hear(), "MSRP t123 413")
		})
	})
}

type zeros struct{}

func (zeros) Read(buffer []byte) (int, error) {
	clear(buffer)
	return len(buffer), nil
}
