package msrp

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

func TestSendOnTheWire(t *testing.T) {
	for answer, want := range map[string]error{"200 OK": nil, "413": errStop, "415 No thanks": errMediaType, "481 Gone": errNoSession} {
		synctest.Test(t, func(t *testing.T) {
			session, peer := scripted(t, Config{PeerTypes: []string{"text/*", "message/cpim"}})
			sent := background(func() error { return session.SendText(t.Context(), "zwölf") })
			heard := peer.hear()
			id, message := find(`^MSRP (\w+)`, heard), find(`Message-ID: (\w+)`, heard)
			assert.Equal(t, "MSRP "+id+" SEND\n"+toFar+"Message-ID: "+message+
				"\nByte-Range: 1-6/6\nContent-Type: text/plain;charset=UTF-8\n\nzwölf\n-------"+id+"$\n", heard)
			peer.say("MSRP " + id + " " + answer + "\n" + fromFar + "-------" + id + "$\n")
			assert.Equal(t, want, <-sent)
		})
	}
}

func TestSilentPeerTimesOutWithOneWindowSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		session, peer := scripted(t, Config{})
		began := time.Now()
		assert.ErrorIs(t, session.SendFile(t.Context(), FileSelector{Size: 1 << 40}, zeros{}, nil), errTimeout)
		assert.Equal(t, 30*time.Second, time.Since(began))
		heard := peer.hear()
		assert.Equal(t, window, strings.Count(heard, "\x00"))
		assert.Contains(t, heard, "Byte-Range: 1-*/1099511627776\n")
		assert.True(t, strings.HasSuffix(heard, "#\n"))
	})
}

func TestThroughARelayOnlyAReportConfirms(t *testing.T) {
	for status, want := range map[string]error{"200 OK": nil, "408 Timeout": statusError(408)} {
		synctest.Test(t, func(t *testing.T) {
			session, peer := scripted(t, Config{Remote: Path{{Host: "relay.example", Port: 2855, Session: "r"}, far}})
			sent := background(func() error { return session.SendText(t.Context(), "hi") })
			heard := peer.hear()
			assert.Contains(t, heard, "Success-Report: yes\n")
			id := find(`^MSRP (\w+)`, heard)
			peer.say("MSRP " + id + " 200 OK\n" + fromFar + "-------" + id + "$\n")
			synctest.Wait()
			assert.Empty(t, sent)
			peer.say("MSRP rep1 REPORT\n" + fromFar + "Message-ID: " + find(`Message-ID: (\w+)`, heard) +
				"\nByte-Range: 1-2/2\nStatus: 000 " + status + "\n-------rep1$\n")
			assert.Equal(t, want, <-sent)
		})
	}
}

func TestPeerTypesDecideTheEnvelope(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		texts, onText := collect()
		active, passive := pair(t, network, Config{PeerTypes: []string{"message/cpim", "text/plain"}}, Config{OnText: onText, PeerTypes: []string{"image/*"}})
		wire, tap := collect()
		network.Tap(func(p memnet.Packet) { tap(string(p.Data)) })
		long := strings.Repeat("é", 20000)
		require.NoError(t, active.SendText(t.Context(), long))
		assert.Equal(t, long, <-texts)
		assert.Contains(t, <-wire, "Content-Type: message/cpim\r\n\r\nFrom: ")
		assert.ErrorIs(t, passive.SendText(t.Context(), "hi"), errMediaType)
		assert.ErrorContains(t, active.SendText(t.Context(), long+long), "must have 1 to")

		passive.Close()
		<-active.Done()
		assert.ErrorIs(t, active.SendText(t.Context(), "hi"), io.EOF)
	})
}

func TestTextInterruptsAChunk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		texts, onText := collect()
		active, _ := pair(t, network, Config{}, Config{OnText: onText})
		wire, tap := collect()
		network.Tap(func(p memnet.Packet) {
			if p.To.Port() == near.Port {
				tap(string(p.Data))
				time.Sleep(10 * time.Millisecond) // a slow uplink
			}
		})
		long := strings.Repeat("x", chunkSize)
		sent := background(func() error { return active.SendText(t.Context(), long) })
		time.Sleep(5 * time.Millisecond)
		require.NoError(t, active.SendText(t.Context(), "urgent"))
		require.NoError(t, <-sent)
		assert.Equal(t, []string{"urgent", long}, []string{<-texts, <-texts})
		assert.Contains(t, <-wire, "Byte-Range: 1-*/16384")
		assert.True(t, strings.HasSuffix(<-wire, "+\r\n"))
		assert.Contains(t, <-wire, "urgent")
		assert.Contains(t, <-wire, "Byte-Range: 4097-*/16384")
	})
}
