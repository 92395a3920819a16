package rtt

import (
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/pion/rtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims/rtpio"
)

var (
	redundant = PayloadTypes{T140: 111, Red: 112}
	plain     = PayloadTypes{T140: 111}
)

// chat is a stream whose peer's screen and incoming packets can be seen.
type chat struct {
	*Stream
	mu    sync.Mutex
	shown string
	wire  []rtp.Packet
}

// newChat loses the packets whose numbers, from 0, are given.
func newChat(t *testing.T, types PayloadTypes, cps int, lost ...int) *chat {
	c, network, loopback := &chat{}, memnet.New(1), netip.MustParseAddr("127.0.0.1")
	peer, err := Open(rtpio.NewCall(network, loopback), func(text string) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.shown += text
	})
	require.NoError(t, err)
	c.Stream, err = Open(rtpio.NewCall(network, loopback), nil)
	require.NoError(t, err)
	t.Cleanup(func() { c.Close(); peer.Close() })
	network.SetConditions(memnet.Conditions{Drop: func(p memnet.Packet) bool {
		var packet rtp.Packet
		if p.To.Port() != peer.Port() || !assert.NoError(t, packet.Unmarshal(p.Data)) {
			return false
		}
		c.mu.Lock()
		defer c.mu.Unlock()
		c.wire = append(c.wire, packet)
		drop := len(lost) > 0 && lost[0] == len(c.wire)-1
		if drop {
			lost = lost[1:]
		}
		return drop
	}})
	peer.Configure(Params{Peer: rtpio.Peer{RTP: netip.AddrPortFrom(loopback, c.Port())}, Types: PayloadTypes{T140: 98}, LocalTypes: types, Receive: true})
	c.Configure(Params{Peer: rtpio.Peer{RTP: netip.AddrPortFrom(loopback, peer.Port())}, Types: types, CPS: cps, Send: true})
	c.after(150 * time.Millisecond)
	return c
}

func (c *chat) after(d time.Duration) (string, []rtp.Packet) {
	time.Sleep(d)
	synctest.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.shown, c.wire
}

func TestPacketsOnTheWire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newChat(t, redundant, 0)
		require.NoError(t, c.Type("Hi\r\n"))
		c.after(time.Minute)
		require.NoError(t, c.Type("é"))
		shown, wire := c.after(0)
		assert.Equal(t, "Hi\né", shown)
		const old, recent = "\xef\x09\x60", "\xef\x04\xb0" // type 111, 600 and 300 ms ago
		want := []string{
			old + "\x00" + recent + "\x00\x6f\uFEFF",
			old + "\x00" + recent + "\x03\x6f\uFEFFHi\u2028",
			old + "\x03" + recent + "\x05\x6f\uFEFFHi\u2028",
			old + "\x05" + recent + "\x00\x6fHi\u2028",
			"\x6fé",
		}
		require.Len(t, wire, len(want))
		for i, packet := range wire {
			assert.Equal(t, want[i], string(packet.Payload), i)
			assert.Equal(t, i == 0 || i == 4, packet.Marker, i)
			assert.EqualValues(t, 112, packet.PayloadType)
		}
	})
}

func TestLoss(t *testing.T) {
	for _, c := range []struct {
		types PayloadTypes
		lost  []int
		want  string
	}{
		{redundant, []int{0, 1, 3, 4, 6, 7}, "abcdef"},
		{redundant, []int{2, 3, 4}, "a\uFFFDcdef"},
		{plain, nil, "abcdef"},
		{plain, []int{2, 3, 6}, "a\uFFFD\uFFFDde\uFFFD"},
	} {
		synctest.Test(t, func(t *testing.T) {
			chat := newChat(t, c.types, 0, c.lost...)
			for _, r := range "abcdef" {
				require.NoError(t, chat.Type(string(r)))
				chat.after(bufferTime)
			}
			shown, _ := chat.after(2 * time.Second)
			assert.Equal(t, c.want, shown)
		})
	}
}

func TestPasteKeepsToTheRateAndSplitsNoCharacter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newChat(t, plain, 20)
		text := strings.Repeat("救e\u0301🚑", 200)
		require.NoError(t, c.Type(text))
		shown, _ := c.after(9 * time.Second)
		assert.InDelta(t, 198, utf8.RuneCountInString(shown), 1)
		shown, wire := c.after(time.Minute)
		assert.Equal(t, text, shown)
		for _, packet := range wire {
			assert.True(t, utf8.Valid(packet.Payload) && !strings.HasPrefix(string(packet.Payload), "\u0301"))
		}
		assert.ErrorIs(t, c.Type(strings.Repeat("x", maxBacklog+1)), errBacklog)
		c.Close()
		assert.ErrorIs(t, c.Type("x"), net.ErrClosed)
	})
}

func TestTextWaitsWhileOnHold(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newChat(t, redundant, 1000)
		params := c.params
		c.Configure(Params{Peer: params.Peer})
		text := strings.Repeat("x", 5000)
		require.NoError(t, c.Type(text))
		shown, _ := c.after(time.Minute)
		assert.Empty(t, shown)
		c.Configure(params)
		shown, _ = c.after(time.Minute)
		assert.Equal(t, text, shown)
	})
}
