package msrp

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const selector = `name:"my %22cabin%22.jpg" type:image/jpeg size:48211 hash:sha-1:00:01:02:03:04:05:06:07:08:09:0A:0B:0C:0D:0E:0F:10:11:12:13`

func TestFileSelector(t *testing.T) {
	file, err := ParseFileSelector(selector)
	require.NoError(t, err)
	assert.Equal(t, FileSelector{`my "cabin".jpg`, "image/jpeg", 48211, []byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19}}, file)
	assert.Equal(t, selector, file.String())

	file, err = ParseFileSelector(`type:text/plain;charset="utf 8"  hash:sha-256:AA new:thing`)
	require.NoError(t, err)
	assert.Equal(t, FileSelector{Type: "text/plain", Size: UnknownSize}, file)

	for _, bad := range []string{`name:"open`, "size:-1", "size:99999999999999999999", "hash:sha-1:AB"} {
		_, err := ParseFileSelector(bad)
		assert.Error(t, err, bad)
	}
	assert.Equal(t, `name:"a%0D%0Ab" type:application/octet-stream size:0`, FileSelector{Name: "a\r\nb", Type: "a/b\r\nc"}.String())
}

func TestPath(t *testing.T) {
	path, err := ParsePath("MSRPS://user@Relay.Example;TCP;x=y  msrp://[2001:DB8::0:1]:7/a+B/c=;tcp")
	require.NoError(t, err)
	assert.Equal(t, "msrps://relay.example:2855;tcp msrp://[2001:db8::1]:7/a+B/c=;tcp", path.String())
	for _, bad := range []string{"", "sip:a@b;tcp", "msrp://a:1/b", "msrp://a:1/b;udp", "msrp://a:70000/b;tcp", "msrp://a:1/%0D%0A;tcp"} {
		_, err := ParsePath(bad)
		assert.Error(t, err, bad)
	}
}

func FuzzFileSelector(f *testing.F) {
	f.Add(selector)
	f.Add(`name:"..%2F..%2Fx"`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := ParseFileSelector(text)
		if err != nil || len(file.String()) > maxSelector {
			return
		}
		again, err := ParseFileSelector(file.String())
		require.NoError(t, err)
		require.Equal(t, file, again)
		require.NotContains(t, file.String(), "\n")
		name := safeName(file.Name)
		require.True(t, filepath.IsLocal(name) && filepath.Base(name) == name && name[0] != '.', name)
	})
}

func FuzzPath(f *testing.F) {
	f.Add("msrps://relay.example;tcp msrp://[::1]:7/a;tcp")
	f.Fuzz(func(t *testing.T, text string) {
		if path, err := ParsePath(text); err == nil && len(path.String()) <= maxPath {
			again, err := ParsePath(path.String())
			require.NoError(t, err)
			require.Equal(t, path, again)
		}
	})
}

// FuzzStream also checks that it does not matter how TCP cuts the bytes up.
func FuzzStream(f *testing.F) {
	f.Add(crlf("MSRP t123 SEND\n" + fromFar + "Message-ID: m\nByte-Range: 1-*/9\nContent-Type: text/plain\n\nabc\n-------t12\n-------t123+\nMSRP t124 200 OK\n-------t124$\n"))
	f.Add(crlf("MSRP t123 SEND\nContent-Type: message/cpim\n\nTo: a\n\nContent-Type: multipart/mixed;boundary=b\n\n--b\n\nhi\n--b--\n-------t123$\n"))
	f.Fuzz(func(t *testing.T, stream string) {
		digest := func(input io.Reader) (events []string) {
			p := newParser(input)
			inbox := textInbox{deliver: func(text string) {
				require.NotContains(t, text, "\x1b")
				events = append(events, text)
			}}
			for {
				h, err := p.next()
				if err != nil {
					return events
				}
				if r, err := parseByteRange(h.headers["byte-range"]); err == nil {
					_, _ = inbox.take(chunk{h.headers["message-id"], h.headers["content-type"], r, p})
					inbox.announce()
				}
				if _, err := io.Copy(io.Discard, p); err != nil {
					return events
				}
				events = append(events, fmt.Sprint(h, p.flag))
			}
		}
		require.Equal(t, digest(strings.NewReader(stream)), digest(iotest.OneByteReader(strings.NewReader(stream))))
	})
}
