package rtpio

import (
	"net"
	"net/netip"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

var loopback = netip.MustParseAddr("127.0.0.1")

func peerAt(port uint16) Peer { return Peer{RTP: netip.AddrPortFrom(loopback, port)} }

// literal is an RTP packet with a one-byte payload.
func literal(ssrc, sequence, payload byte) []byte {
	return []byte{0x80, 8, 0, sequence, 0, 0, 0, 0, 0, 0, 0, ssrc, payload}
}

func TestOnlyThePeerIsHeard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		heard := make(chan byte, 1)
		session, err := NewCall(network, loopback).Open(8000, func(p *rtp.Packet) { heard <- p.Payload[0] })
		require.NoError(t, err)
		defer session.Close()
		hears := func(from string, data []byte) bool {
			socket, err := network.ListenPacket("udp", from)
			require.NoError(t, err)
			defer socket.Close()
			_, err = socket.WriteTo(data, net.UDPAddrFromAddrPort(peerAt(session.Port()).RTP))
			require.NoError(t, err)
			synctest.Wait()
			return len(heard) > 0 && <-heard == 1
		}
		const peer = "127.0.0.1:4000"
		good := literal(1, 1, 1)
		assert.False(t, hears(peer, good), "before the answer")
		session.SetPeer(peerAt(4000))
		assert.False(t, hears("127.0.0.2:4000", good))
		assert.False(t, hears(peer, good[:5]))
		assert.False(t, hears(peer, append([]byte{0x40}, good[1:]...)))
		assert.False(t, hears(peer, append(slices.Clone(good), make([]byte, maxPacket)...)))
		assert.Zero(t, session.LastHeard())
		assert.False(t, hears(peer, good[:12]), "makes the receive function panic")

		assert.False(t, hears("127.0.0.1:4444", good), "another port")
		assert.True(t, hears(peer, good))
		assert.Equal(t, time.Now(), session.LastHeard())
		assert.True(t, hears(peer, literal(2, 1, 1)), "a new source")
		assert.False(t, hears(peer, good), "a straggler")
		time.Sleep(time.Second)
		assert.True(t, hears(peer, good))

		session.SetPeer(peerAt(5000))
		assert.True(t, hears("127.0.0.1:4444", good), "a peer that sends from another port")
		assert.EqualValues(t, 7, session.Stats().Rejected)
	})
}

func TestReportsShareOneTimeline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		call := NewCall(network, loopback)
		var cnames []string
		for _, rate := range []int{8000, 90000} {
			control, err := network.ListenPacket("udp", ":4001")
			require.NoError(t, err)
			next := func() []rtcp.Packet {
				buffer := make([]byte, maxPacket)
				n, _, err := control.ReadFrom(buffer)
				require.NoError(t, err)
				packets, err := rtcp.Unmarshal(buffer[:n])
				require.NoError(t, err)
				require.NoError(t, rtcp.CompoundPacket(packets).Validate())
				return packets
			}
			session, err := call.Open(rate, nil)
			require.NoError(t, err)
			session.SetPeer(peerAt(4000))
			sampled := time.Now()
			time.Sleep(250 * ms)
			require.NoError(t, session.Send(Outgoing{Timestamp: 1000, Sampled: sampled, Payload: []byte("abc")}))

			packets := next()
			report := packets[0].(*rtcp.SenderReport)
			const year2000 = 3155673600 // where a bubble's clock starts
			assert.EqualValues(t, year2000<<32+uint64(len(cnames)+1)<<30, report.NTPTime)
			assert.EqualValues(t, 1000+rate/4, report.RTPTime)
			assert.EqualValues(t, 3, report.OctetCount)
			cnames = append(cnames, packets[1].(*rtcp.SourceDescription).Chunks[0].Items[0].Text)

			session.Close()
			assert.IsType(t, &rtcp.Goodbye{}, next()[2])
			control.Close()
		}
		assert.Equal(t, cnames[0], cnames[1])
	})
}

func TestReceptionReportAcrossTheWrap(t *testing.T) {
	var s source
	for _, sequence := range []uint16{65533, 65535, 65534, 2, 4} {
		s.note(&rtp.Header{SSRC: 7, SequenceNumber: sequence}, time.Time{}, 0)
	}
	assert.Equal(t, []rtcp.ReceptionReport{{SSRC: 7, FractionLost: 96, TotalLost: 3, LastSequenceNumber: 65540}}, s.reports(time.Time{}))
	assert.Empty(t, s.reports(time.Time{}))
}

func FuzzReceive(f *testing.F) {
	f.Add(literal(1, 1, 1), literal(1, 2, 1))
	f.Add(append([]byte{0x80, 200, 0, 6}, make([]byte, 24)...), literal(2, 2, 2))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		speech := &Speech{params: SpeechParams{Receive: true}}
		session := &Session{call: NewCall(nil, loopback), receive: speech.take}
		for _, data := range [][]byte{first, second, second, first, second} {
			data = data[:min(len(data), maxPacket)]
			session.takeRTP(new(rtp.Packet), data)
			session.takeRTCP(data)
			speech.buffer.get(new([frameSamples]int16))
			_, err := session.nextReport(time.Now()).Marshal()
			require.NoError(t, err)
			require.LessOrEqual(t, speech.buffer.depth(), int32(2*ringSize))
		}
	})
}
