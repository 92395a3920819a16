package rtpio

import (
	"net"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pion/rtp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

func speechPair(t testing.TB, network Network, params SpeechParams) (a, b *Speech) {
	a, err := OpenSpeech(NewCall(network, loopback))
	require.NoError(t, err)
	b, err = OpenSpeech(NewCall(network, loopback))
	require.NoError(t, err)
	t.Cleanup(func() { a.Close(); b.Close() })
	require.Zero(t, a.Port()%2+b.Port()%2)
	params.Send, params.Receive, params.Peer = true, true, peerAt(b.Port())
	a.Configure(params)
	params.Peer = peerAt(a.Port())
	b.Configure(params)
	return a, b
}

func level(sample int16) *[frameSamples]int16 {
	return (*[frameSamples]int16)(slices.Repeat([]int16{sample}, frameSamples))
}

func TestSpeechCrosses(t *testing.T) {
	for _, c := range []struct {
		params            SpeechParams
		payloadType, code byte
		heard             int16
	}{
		{SpeechParams{Codec: PCMA}, 8, 0x2a, -32256},
		{SpeechParams{Codec: PCMU}, 0, 0x00, -32124},
		{SpeechParams{Codec: PCMA, PayloadType: 101}, 101, 0x2a, -32256},
	} {
		synctest.Test(t, func(t *testing.T) {
			network := memnet.New(1)
			network.SetConditions(memnet.Conditions{Delay: 5 * ms})
			a, b := speechPair(t, network, c.params)
			var wire []rtp.Packet
			network.Tap(func(p memnet.Packet) {
				var packet rtp.Packet
				if p.To.Port() == b.Port() && assert.NoError(t, packet.Unmarshal(p.Data)) {
					wire = append(wire, packet)
				}
			})
			var frame [frameSamples]int16
			began := time.Now()
			for i := range 50 {
				require.NoError(t, a.WriteFrame(level(-32768)))
				require.NoError(t, b.ReadFrame(&frame))
				require.Equal(t, level(c.heard*int16(min(i/2, 1))), &frame)
			}
			assert.Equal(t, time.Second, time.Since(began))
			time.Sleep(time.Second)
			require.NoError(t, a.WriteFrame(&frame))

			assert.Equal(t, []byte{c.payloadType, c.code}, []byte{wire[0].PayloadType, wire[0].Payload[0]})
			assert.Equal(t, []bool{true, false, true}, []bool{wire[0].Marker, wire[49].Marker, wire[50].Marker})
			assert.EqualValues(t, 49*160, wire[49].Timestamp-wire[0].Timestamp)
			assert.EqualValues(t, 16000, wire[50].Timestamp-wire[0].Timestamp, "a pause shows")

			time.AfterFunc(ms, func() { b.Close() })
			assert.ErrorIs(t, b.ReadFrame(&frame), net.ErrClosed)
			assert.ErrorIs(t, b.WriteFrame(&frame), net.ErrClosed)
		})
	}
}

func TestALateReaderHearsThePresent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, b := speechPair(t, memnet.New(1), SpeechParams{Codec: PCMA})
		for i := range int16(30) {
			require.NoError(t, a.WriteFrame(level(16*i+8)))
			time.Sleep(frameTime)
		}
		var frame [frameSamples]int16
		require.NoError(t, b.ReadFrame(&frame))
		assert.EqualValues(t, 16*27+8, frame[0])
	})
}

func TestOnHoldOnlyRTCPIsHeard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		a, b := speechPair(t, network, SpeechParams{})
		a.Configure(SpeechParams{Peer: peerAt(b.Port())})
		require.NoError(t, a.WriteFrame(level(1)))
		time.Sleep(time.Minute)
		assert.Zero(t, b.Stats().Received)
		assert.Less(t, time.Since(b.LastHeard()), 8*time.Second)
		network.SetConditions(memnet.Conditions{Down: true})
		time.Sleep(time.Minute)
		assert.GreaterOrEqual(t, time.Since(b.LastHeard()), time.Minute)
	})
}

// crossFrame takes a frame over loopback sockets and out of the jitter buffer,
// without waiting for the tick.
func crossFrame(t testing.TB) func() {
	a, err := OpenSpeech(NewCall(System{}, loopback))
	require.NoError(t, err)
	b, arrived, frame := &Speech{params: SpeechParams{Receive: true}}, make(chan struct{}, 1), level(1000)
	b.Session, err = NewCall(System{}, loopback).Open(sampleRate, func(p *rtp.Packet) {
		b.take(p)
		arrived <- struct{}{}
	})
	require.NoError(t, err)
	t.Cleanup(func() { a.Close(); b.Close() })
	a.Configure(SpeechParams{Peer: peerAt(b.Port()), Codec: PCMA, Send: true})
	b.SetPeer(peerAt(a.Port()))
	return func() {
		if err := a.WriteFrame(frame); err != nil {
			t.Fatal(err)
		}
		<-arrived
		b.mu.Lock()
		defer b.mu.Unlock()
		b.buffer.get(frame)
	}
}

func TestNoAllocationPerFrame(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(200, crossFrame(t)))
	synctest.Test(t, func(t *testing.T) {
		a, _ := speechPair(t, memnet.New(1), SpeechParams{})
		frame := level(0)
		assert.Zero(t, testing.AllocsPerRun(100, func() { _ = a.ReadFrame(frame) }))
	})
}

func BenchmarkFrame(b *testing.B) {
	cross := crossFrame(b)
	b.ReportAllocs()
	for b.Loop() {
		cross()
	}
}
