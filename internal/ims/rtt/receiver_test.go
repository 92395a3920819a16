package rtt

import (
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOrder(t *testing.T) {
	var r receiver
	var now time.Time
	add := func(ssrc uint32, sequence uint16, texts ...string) string {
		packet := arrival{ssrc: ssrc, sequence: sequence}
		for _, text := range texts {
			packet.blocks = append(packet.blocks, []byte(text))
		}
		r.add(packet, now)
		return r.screen.take()
	}
	assert.Equal(t, "a", add(1, 65534, "a"))
	assert.Empty(t, add(1, 0, "c"))
	assert.Equal(t, "bc", add(1, 65535, "b"))
	assert.Empty(t, add(1, 65535, "b"), "a duplicate")
	assert.Empty(t, add(1, 2, "e"))
	now = now.Add(reorderWait)
	assert.Equal(t, "\uFFFDef", add(1, 3, "f"))
	assert.Empty(t, add(1, 1, "d"), "too late")
	assert.Equal(t, "\uFFFDg", add(1, 30000, "g"), "a jump is one loss")
	assert.Equal(t, "h", add(2, 5, "", "", "h"), "a new source")
	assert.Empty(t, add(2, 6, "", "h", ""))
	assert.Equal(t, "i", add(2, 8, "i"), "the lost packet was an empty one before a pause")
}

func TestRedFromTheWire(t *testing.T) {
	blocks := parseRed([]byte("\xe2\x09\x60\x02\xe5\x04\xb0\x01\x62abcde"), 98)
	assert.Equal(t, [][]byte{[]byte("ab"), nil, []byte("de")}, blocks)
	for _, bad := range []string{"", "\xe2\x09", "\xe2\x09\x60\x00", "\xe2\x09\x60\x05\x62abc"} {
		assert.Nil(t, parseRed([]byte(bad), 98))
	}
}

func TestScreen(t *testing.T) {
	for sent, want := range map[string]string{
		"\uFEFFa\u2028b\r\nc\rd\ne\tf":            "a\nb\nc\nd\ne f",
		"\b\bab\b\b\bc":                           "ab\b\bc",
		"a\x1b[1;31mb\u009b2Jc\x1bcd\x1b(0e":      "abcde",
		"a\x1b]0;title\ab\x1bPq\x1b\\c":           "abc",
		"a\u0098hidden\u009cb\x1b\x1b[Ac":         "abc",
		"a\x00\a\x7f\u202e\u0085b":                "ab",
		"救\xff🚑":                                  "救\uFFFD🚑",
		"\x1b[1é":                                 "é",
		"\x1b]unfinished\u2028help":               "\nhelp",
		"\x1b]" + strings.Repeat("x", 256) + "ok": "ok",
	} {
		for cut := range len(sent) {
			var s screen
			s.write([]byte(sent[:cut]))
			s.write([]byte(sent[cut:]))
			require.Equal(t, want, s.take(), "%q cut at %d", sent, cut)
		}
	}
}

func FuzzReceiver(f *testing.F) {
	f.Add([]byte("\xe2\x09\x60\x02\x62ab\x1b"), []byte("\x62[2J\b"), uint16(1))
	f.Fuzz(func(t *testing.T, first, second []byte, step uint16) {
		var r receiver
		for i, payload := range [][]byte{first, second, first} {
			if blocks := parseRed(payload, 98); blocks != nil {
				r.add(arrival{1, uint16(i) * step, blocks}, time.Time{})
			}
			require.LessOrEqual(t, len(r.held), maxGap)
		}
		r.flush()
		text := r.screen.take()
		require.True(t, utf8.ValidString(text))
		require.False(t, strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != NewLine && r != Erase }))
	})
}
